"""The Files page: opening files with a preview, links and downloads."""
