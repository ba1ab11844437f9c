refresh_url: /orders/refresh
orders:
  - { name: Sencha <first flush>, paid: true }
  - { name: Cups & saucers, paid: false }
