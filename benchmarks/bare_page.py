"""The peer of the app's pages: one control, one line of text, and `?figures=` Plotly figures."""

import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
n = st.sidebar.number_input("N", 1, 100, 8, key="n")
st.title("A bare page")
st.write(f"N = {n}")
for k in range(int(st.query_params["figures"])):
    st.plotly_chart(go.Figure(go.Scatter(y=[(i + k) ** 2 for i in range(n)])), key=str(k))
