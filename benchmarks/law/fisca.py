"""law.dlp for OpenFisca: `python -m benchmarks.law.fisca FOLDER` prints the total for 2024."""

import sys
from pathlib import Path

import numpy
import pandas
from numpy import maximum, minimum
from openfisca_core.entities import build_entity
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

Person = build_entity("person", "persons", "A person", is_person=True)
Household = build_entity("household", "households", "A household", roles=[{"key": "member"}])
SYSTEM = TaxBenefitSystem([Person, Household])
REGIONS = ("north", "south", "capital")


def dated(first, **later):
    values = {"y2020": first, **later}
    return {"values": {f"{year[1:]}-01-01": {"value": value} for year, value in values.items()}}


PARAMETERS = {
    "adult_age": dated(18),
    "pension_age": dated(65, y2021=66),
    "weekly_pension": dated(175.20, y2021=179.60, y2024=221.20),
    "basic_allowance": dated(12_500, y2021=12_570),
    "taper_start": dated(100_000),
    "bands": {
        "brackets": [
            {"threshold": dated(0), "rate": dated(0.20)},
            {"threshold": dated(37_700), "rate": dated(0.40, y2024=0.42)},
            {"threshold": dated(125_140), "rate": dated(0.45)},
        ]
    },
    "contribution_start": dated(9_500),
    "contribution_rate": dated(0.12, y2022=0.1325, y2024=0.08),
    "pensioners_contribute": dated(True, y2022=False),
    "eldest": dated(21.05, y2024=25.60),
    "other": dated(13.95, y2024=16.95),
    "charge_start": dated(50_000, y2024=60_000),
    "charge_range": dated(10_000, y2024=20_000),
    "rent_cap": {"north": dated(7_200), "south": dated(9_600), "capital": dated(15_000, y2022=16_200)},
    "need": dated(14_000),
    "need_per_child": dated(3_250),
    "withdrawal_rate": dated(0.55),
}


def declare(name, entity, value_type=float, **more):
    members = {"entity": entity, "value_type": value_type, "definition_period": DateUnit.YEAR, **more}
    SYSTEM.add_variable(type(name, (Variable,), members))


def formula(entity, value_type=float):
    """Makes a variable of a function, in place of a class for each."""
    return lambda function: declare(function.__name__, entity, value_type, formula=function)


@formula(Person, int)
def age(person, year):
    born = person("born", year)  # as in 19900131
    return (year.start.year * 10_000 + 406 - born) // 10_000


@formula(Person, bool)
def pensioner(person, year, law):
    return person("age", year) >= law(year).pension_age


@formula(Person)
def gross(person, year, law):
    pension = person("pensioner", year) * law(year).weekly_pension * 52
    return person("wage", year) + person("interest", year) + pension


@formula(Person)
def income_tax(person, year, law):
    now, income = law(year), person("gross", year)
    allowance = maximum(0, now.basic_allowance - maximum(0, income - now.taper_start) / 2)
    return now.bands.calc(maximum(0, income - allowance), round_base_decimals=2)


@formula(Person)
def contribution(person, year, law):
    now = law(year)
    insured = ~person("pensioner", year) | now.pensioners_contribute
    return insured * (
        maximum(0, person("wage", year) - now.contribution_start) * now.contribution_rate
    ).round(2)


@formula(Person)
def net(person, year):
    return person("gross", year) - person("income_tax", year) - person("contribution", year)


@formula(Household, int)
def children(home, year, law):
    return home.sum(home.members("age", year) < law(year).adult_age)


@formula(Household)
def earnings(home, year):
    return home.sum(home.members("net", year))


@formula(Household)
def child_benefit(home, year, law):
    now, count, top = law(year), home("children", year), home.max(home.members("gross", year))
    kept = 1 - minimum(1, maximum(0, top - now.charge_start) / now.charge_range)
    return (count > 0) * ((now.eldest + (count - 1) * now.other) * 52 * kept).round(2)


@formula(Household)
def housing_benefit(home, year, law):
    now = law(year)
    caps = numpy.array([now.rent_cap[region] for region in REGIONS])
    rent = minimum(home("rent", year), caps[home("region", year)])
    needs = now.need + home("children", year) * now.need_per_child
    return maximum(0, rent - maximum(0, home("earnings", year) - needs) * now.withdrawal_rate).round(2)


@formula(Household)
def disposable(home, year):
    return home("earnings", year) + home("child_benefit", year) + home("housing_benefit", year)


def main(folder):
    people = pandas.read_csv(folder / "people.csv", parse_dates=["born"])
    homes = pandas.read_csv(folder / "households.csv")
    born = people.born.dt
    inputs = {
        "born": (Person, int, born.year * 10_000 + born.month * 100 + born.day),
        "wage": (Person, float, people.wage),
        "interest": (Person, float, people.interest),
        "region": (Household, int, homes.region.map(REGIONS.index)),
        "rent": (Household, float, homes.rent),
    }
    for name, (entity, value_type, _) in inputs.items():
        declare(name, entity, value_type)
    SYSTEM.parameters = ParameterNode("", data=PARAMETERS)
    builder = SimulationBuilder()
    builder.create_entities(SYSTEM)
    builder.declare_person_entity("person", people.index)
    households = builder.declare_entity("household", homes.index)
    positions = pandas.Index(homes.household).get_indexer(people.household)
    builder.join_with_persons(households, positions, numpy.zeros(len(people), int))
    simulation = builder.build(SYSTEM)
    for name, (_, _, column) in inputs.items():
        simulation.set_input(name, "2024", column.to_numpy())
    print(f"X = {simulation.calculate('disposable', '2024').sum(dtype=float):.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
