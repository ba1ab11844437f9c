links:
  - { port: 1, peer: ams-rtr-02, address: 10.254.0.0/31 }
  - { port: 2, peer: fra-rtr-01, address: 10.254.0.2/31, cost: 50 }
transits:
  - { port: 3, name: Transit A, asn: 64496, address: 198.51.100.129/31, neighbor: 198.51.100.128, preference: 200 }
