layout: post.njk
permalink: /posts/{{ title | slugify }}/
