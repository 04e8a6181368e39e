"""The numbers and shapes behind the figures, free of Plotly and Streamlit."""
