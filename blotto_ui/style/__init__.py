"""Colours, wording of numbers, and safe text. Free of Streamlit."""
