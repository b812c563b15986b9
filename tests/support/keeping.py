"""Slow work that many tests ask for is done once in a run, by the first process to need it."""

import fcntl
import hashlib
import pickle


class Shelf:
    """Results by their whole input, so anything that differs is really made."""

    def __init__(self, folder):
        self.folder = folder
        folder.mkdir(exist_ok=True)

    def kept(self, given, make):
        """Each caller gets a copy of its own. A failure is not kept."""
        with (self.folder / hashlib.sha256(pickle.dumps(given)).hexdigest()).open("a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            if not (content := file.read()):
                file.write(content := pickle.dumps(make()))
        return pickle.loads(content)
