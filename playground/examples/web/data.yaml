shop: Leaf & Kettle
customer:
  name: Ada Lovelace
order:
  number: 1843
  lines:
    - { name: Sencha <first flush>, price: 14.5 }
    - { name: Cast-iron teapot, price: 68 }
    - { name: Cups & saucers, price: 32.25 }
