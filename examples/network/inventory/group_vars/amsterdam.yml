site: { name: Amsterdam, id: 1 }
management_network: 192.0.2.0/25
