hostname: ams-acc-01
domain: example.net
location: Amsterdam, floor 2, rack 4

management:
  vlan: 99
  address: 192.0.2.11
  netmask: 255.255.255.0
  gateway: 192.0.2.1
  allowed:
    - { network: 192.0.2.0, wildcard: 0.0.0.255 }
    - { network: 198.51.100.16, wildcard: 0.0.0.15 }

ntp_servers: [198.51.100.1, 198.51.100.2]
syslog_servers: [198.51.100.20]

vlans:
  10: Staff
  20: Voice
  30: Guest access
  40: Printers
  99: Management

desk: &desk
  vlan: 10
  voice_vlan: 20
  storm_control: 1.0

port_count: 10
ports:
  1: { <<: *desk, description: Desk 2.01 }
  2: { <<: *desk, description: Desk 2.02 }
  3: { <<: *desk, description: Meeting room, vlan: 30 }
  4: { description: Printer, vlan: 40, poe: no, mac: 00:00:5e:00:53:01 }
  7: { description: Access point, trunk: [30, 10], native_vlan: 99 }

uplinks:
  - { interface: TenGigabitEthernet1/1/1, peer: ams-core-01 }
  - { interface: TenGigabitEthernet1/1/2, peer: ams-core-02 }
