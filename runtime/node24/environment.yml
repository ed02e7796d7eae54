dependencies:
  - nodejs=24.16.0
