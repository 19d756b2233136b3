"""The least that a Streamlit app can do, to measure ours against."""

import streamlit as st

st.session_state["clicks"] = st.session_state.get("clicks", 0) + st.button("Count")
st.text(f"clicks {st.session_state['clicks']}")
