site: Field notes
posts:
  - title: moss & stone
    published: 2025-04-12
    views: 12840
    body: The oldest part of the garden was never planted. It grew where the rain ran off the roof.
  - title: the first frost
    published: 2025-11-03
    views: 972
    body: It came a week early.
