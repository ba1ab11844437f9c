ports:
  - { first: 1, last: 16, description: Desk, vlan: 10, voice_vlan: 20 }
  - { first: 17, last: 18, description: Printer, vlan: 40 }
  - { first: 21, last: 24, description: Access point, trunk: [30, 10] }
