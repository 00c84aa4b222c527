"""Binder makes this repository the home folder, so its server reads this file."""

c = get_config()  # noqa: F821

# An upload is one websocket message, which is limited to 10 MB. Binder's own settings must stay.
c.ServerApp.tornado_settings.update({"websocket_max_message_size": 200_000_000})

# On a busy server, Voilà would give up on the widgets after 4 s, and show a blank page.
c.VoilaExecutor.iopub_timeout = c.VoilaExecutor.startup_timeout = 600
