site: { name: Frankfurt, id: 2 }
management_network: 192.0.2.128/25
ntp_servers: [198.51.100.3, 198.51.100.1]
