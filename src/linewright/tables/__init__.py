"""Instances and plans in spreadsheets.

Each problem describes its tables; nothing here knows one.
"""
