- id: thompson-audit
  name: thompson audit
  description: Find the regular expressions that can make re hang.
  entry: thompson audit
  language: python
  additional_dependencies: [PyYAML]
  types_or: [python, jupyter, json, yaml]
  require_serial: true
