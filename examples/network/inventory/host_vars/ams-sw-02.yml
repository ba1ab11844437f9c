port_count: 12
ports:
  - { first: 1, last: 8, description: Meeting room, vlan: 30 }
