"""The guided course as a static site, which needs no server and no network."""
