certificates: /etc/ssl/sites
sites:
  shop:
    domains: [shop.example.com, www.example.com]
    backends: [10.0.1.10, 10.0.1.11]
    tls: yes
  metrics:
    domains: [metrics.example.com]
    backends: [10.0.2.10]
    port: 9090
    tls: no
