port_count: 8
ports:
  - { first: 1, last: 6, description: Desk, vlan: 10, voice_vlan: 20 }
  - { first: 8, last: 8, description: Access point, trunk: [10, 30] }
