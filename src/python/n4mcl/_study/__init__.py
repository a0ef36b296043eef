"""`n4mcl run`: optimises a program through its input deck and its printed report. See docs/studies.md."""
