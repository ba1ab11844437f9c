domain: example.net
ntp_servers: [198.51.100.1, 198.51.100.2]
syslog_servers: [198.51.100.20]
management_sources: ["{{ management_network }}", 198.51.100.16/28]

management:
  address: "{{ management_network | ansible.utils.ipaddr(node_id + 10) }}"
  gateway: "{{ management_network | ansible.utils.nthhost(1) }}"

vlans:
  - { id: 10, name: staff, vrf: CORP }
  - { id: 20, name: voice, vrf: CORP }
  - { id: 30, name: guest wifi, vrf: GUEST }
  - { id: 40, name: printers, vrf: CORP }
