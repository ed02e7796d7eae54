dependencies:
  - nodejs=22.22.3
