"""The rules by which fleet data are taken in, stored, corrected and seen."""
