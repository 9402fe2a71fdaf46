site_name: thompson
site_dir: build/site
use_directory_urls: false
theme:
  name: material
  font: false  # the site loads nothing from elsewhere
  features: [navigation.sections, content.code.copy]
markdown_extensions:
  - pymdownx.superfences
  - pymdownx.highlight
  - toc: {permalink: true}
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Overview: index.md
  - tutorial.md
  - windows.md
  - Regular expressions:
      - moving-from-re.md
      - moving-from-regex.md
      - limits.md
      - auditing.md
      - sets-and-streams.md
      - columns.md
      - grep.md
      - tracing.md
  - Puzzles:
      - puzzles.md
      - screenshots.md
      - designing.md
      - playing.md
      - formats.md
  - Reference:
      - thompson: reference/thompson.md
      - thompson.regex: reference/thompson.regex.md
      - thompson.columns: reference/thompson.columns.md
      - thompson.automata: reference/thompson.automata.md
      - thompson.trace: reference/thompson.trace.md
      - thompson.terminal: reference/thompson.terminal.md
      - nonogram: reference/nonogram.md
      - reference/commands.md
  - How it works:
      - engine.md
      - methods.md
      - performance.md
      - Wheels and platforms: platforms.md
      - architecture.md
