"""--debug: shows the program's log on standard error."""

import click


def show_debug_log() -> None:
    """Until the command ends."""
    import logging  # these would slow --help down

    from rich.console import Console
    from rich.logging import RichHandler

    from s1tester.text import printable

    class Printable(logging.Formatter):
        def format(self, record: logging.LogRecord) -> str:
            return printable(super().format(record))

    logger = logging.getLogger("s1tester")
    if logger.isEnabledFor(logging.DEBUG) and logger.handlers:  # it was given twice
        return
    handler = RichHandler(console=Console(stderr=True), show_path=False, show_level=False)
    handler.setFormatter(Printable())
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)

    def restore() -> None:
        logger.removeHandler(handler)
        logger.setLevel(logging.NOTSET)

    click.get_current_context().find_root().call_on_close(restore)


# For a command, so that --debug may also follow its name.
option = click.option(
    "--debug",
    is_flag=True,
    expose_value=False,
    callback=lambda context, parameter, given: show_debug_log() if given else None,
    help="Log every message and step on standard error.",
)
