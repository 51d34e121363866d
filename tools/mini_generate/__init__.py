"""mini-generate: seeded instances of the families that a course studies."""
