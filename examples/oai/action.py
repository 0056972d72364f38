"""The command of every action in this folder's profiles. It passes them on to supervisor.py."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from common.action import main  # noqa: E402

sys.exit(main(HERE / "supervisor.py", sys.argv[1:]))
