"""Readings taken elsewhere: from a CSV file or a workbook to a record."""
