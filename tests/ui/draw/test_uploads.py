"""The Open panel lets go of what is uploaded."""

from streamlit.testing.v1 import AppTest


def panel():
    import streamlit as st
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    from bandits.ui.draw import opening

    opening.show()
    held = get_script_run_ctx().uploaded_file_mgr.file_storage.values()
    st.session_state["held"] = sum(map(len, held))


def test_an_upload_leaves_streamlit_once_read_and_the_session_once_used():
    app = AppTest.from_function(panel, default_timeout=60).run()
    app.file_uploader[0].upload("hill.csv", b"arm,mean\na,0.2\nb,0.7").run()
    assert app.session_state["held"] == 0 and not app.file_uploader[0].value
    assert [source.name for source in app.session_state["opening"].sources] == ["hill.csv"]
    app.button("opening_use").click().run()
    assert app.session_state["set_up"].problem.means.tolist() == [0.2, 0.7]
    assert app.session_state["opening"].sources == () and not app.exception
