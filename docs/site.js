// TypeDoc writes its navigation links as given, so pages in folders need the way back to the root.
for (const link of document.querySelectorAll('a[href="playground/index.html"]'))
  link.href = document.documentElement.dataset.base + link.getAttribute('href');
