from setuptools import find_packages, setup

setup(
    packages=[
        *find_packages(include=["nrw", "nrw.*"]),
        "nrw_strategies",
        *(f"nrw_strategies.{name}" for name in find_packages("strategies")),
    ],
    package_dir={"nrw": "nrw", "nrw_strategies": "strategies"},
)
