links:
  - { port: 1, peer: ams-rtr-01, address: 10.254.0.3/31, cost: 50 }
  - { port: 2, peer: ams-rtr-02, address: 10.254.0.5/31, cost: 60 }
transits:
  - { port: 3, name: Transit B, asn: 64497, address: 198.51.100.131/31, neighbor: 198.51.100.130 }
