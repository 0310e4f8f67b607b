"""Problems and faulty plug-ins for the tests of compare and falsify."""

OUTERMOST = """// try: f(f(I, J), K) = zero
f(zero, zero) --> zero
f(suc(X), zero) --> suc(zero)
f(X, suc(Y)) --> suc(zero)
"""
ADD = "add(zero, Y) --> Y\nadd(suc(X), Y) --> suc(add(X, Y))\n"

PLUGINS = '''
import os, signal, time
from nrw_strategies.narrowing.standard import standard

def forgetful(system, term):
    """Never uses the last of several steps."""
    steps = list(standard(system, term))
    return steps[:-1] or steps

def chatty(system, term):
    print("not JSON")
    return standard(system, term)

def raises(system, term):
    raise ValueError("no idea")

def dies(system, term):
    os.kill(os.getpid(), signal.SIGKILL)

def hangs(system, term):
    time.sleep(600)

def greedy(system, term):
    return bytearray(4 << 30)

def waits(system, term):
    """Says that it has started, and goes on once a file beside this one exists."""
    folder = os.path.dirname(__file__)
    open(os.path.join(folder, f"started-{os.getppid()}"), "w").close()
    while not os.path.exists(os.path.join(folder, "go")):
        time.sleep(0.01)
    return standard(system, term)
'''


def plugins_in(folder):
    """Writes the plug-ins, and gives the function that names one."""
    file = folder / "plugins.py"
    file.write_text(PLUGINS)
    return lambda name: f"{file}:{name}"
