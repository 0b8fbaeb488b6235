site:
  name: Slow Crumb
  tagline: Notes on bread, from a small kitchen with a patient oven.
  url: https://blog.example
  languages: { en: English, de: Deutsch }
