"""Tables from CSV, pasted text and workbooks, and the amounts in them."""
