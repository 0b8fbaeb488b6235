name: Café €
zip: 01234
day: 2024-03-01
text: |
  one
  two
