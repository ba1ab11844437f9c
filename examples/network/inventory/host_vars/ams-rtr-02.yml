links:
  - { port: 1, peer: ams-rtr-01, address: 10.254.0.1/31 }
  - { port: 2, peer: fra-rtr-01, address: 10.254.0.4/31, cost: 60 }
