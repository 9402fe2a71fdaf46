- id: thompson-audit
  name: thompson audit
  description: Find the regular expressions that can make re hang.
  entry: thompson audit
  language: python
  types: [python]
  require_serial: true
