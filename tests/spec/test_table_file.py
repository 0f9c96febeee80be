"""A CSV file as people save it gives the clean one's numbers, or a message with the cause."""

import numpy as np
import pytest

import cadmech
from cadmech import kit

COLUMNS = {"angle": kit.Angle, "lift": kit.Offset}
NUMBERS = [[0, 22.5, 90], [0, 12.7, 25.4]]
CLEAN = "angle,lift\n0,0\n22.5,12.7\n90,25.4\n"


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS, **options):
        (tmp_path / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return kit.read_table(str(tmp_path / "t.csv"), columns, **options)

    return read


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        "Levée de la came\n\nangle (°);levée\n0;0\n22,5;12,7\n;\n90;25,4\n".encode("cp1252"),
        "0,0\n22.5,12.7\n90,25.4",
        "sep=;\nangle;lift\n0;0\n22.5;12.7\n90;25.4",
        "Cam 7,,\nSamples,3,\n,,\n,Angle,LIFT\n,0,0\n,22.5,12.7\n,,\n,90,25.4\n",
        '"angle","lift"\n"0","0"\n"22,5","12,7"\n"90","25,4"',
        "# angle lift\n0   0\n2.25e1  12.7\n# 50 3\n90 25.4",
        "0 0\n22,5 12,7\n90 25,4",
        "lift,angle\n0,0\n12.7,22.5\n25.4,90",
        ",angle,lift\n0,0,0\n1,22.5,12.7\n2,90,25.4",
        "angle,velocity,lift,note\n0,5,0,start\n22.5,6,12.7,\n90,7,25.4,top",
        "angle [rev],lift (in)\n0,0\n0.0625,0.5\n1/4,1",
        "cam_angle_deg,lift_cm\n0,0\n22.5,1.27\n90,2.54",
        "angle,lift\ndeg,in\n0,0\n22.5,0.5\n90,1",
        '0°,0mm\n22.5°,"1/2"""\n90 deg,2.54 cm',
        "0;0\n22,500;12,7\n90,000;25,400",
    ],
)
def test_the_same_numbers(read, content):
    assert read(content) == pytest.approx(np.array(NUMBERS))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("angle;lift\n0;0\n90;1,200", "line 3: lift = '1,200': '1,200' could be 1.2 or 1200"),
        ("angle;lift\n0;0\n90;1.200", "line 3: '1.200' could be 1.2 or 1200"),
        ("angle;lift\n0;0,5\n90;1.200", "line 3: lift = '1.200': '1.200' could be"),
        ("angle,lift\n0,0\n90,1,5", "line 3: has more cells than there are headings"),
        ("0,0\n90,1,5", "has 3 columns of numbers; keep only the columns angle and lift"),
        ("O,0\n30,1\n90,2", "line 1: angle = 'O'"),
        ("angle,lift\nzero,zero\n30,1\n90,2", "line 2: angle = 'zero'"),
        ("nan,nan\n30,1\n90,2", "line 1: angle = 'nan'"),
        ("0,0\n30,\n60,x\n90,2", "(?s)line 2: lift = ''.*line 3: lift = 'x'"),
        ("0,0\n#N/A,1\n90,2", "line 2: angle = '#N/A'"),
        ("0,0\n90,2\ntotal,2", "line 3: angle = 'total'"),
        ("lift,theta\n0,0\n1,30", "head them with those names"),
        ("angle,lift (kg)\n0,0", "'kg' is not a unit of length"),
        ("angle,lift (thou)\n0,0", "'thou' is not a unit of length"),
        ("0,0\n90,1e999", "line 2: .*must be a finite length"),
        ("angle,lift\n", "has no row of the numbers angle and lift"),
        ("", "has no row"),
    ],
)
def test_a_doubtful_table_is_refused(read, content, cause):
    with pytest.raises(cadmech.InputError, match=cause) as refusal:
        read(content)
    assert "t.csv" in str(refusal.value)


def test_a_column_that_is_not_required(read):
    columns = COLUMNS | {"force": kit.Force}
    assert read(CLEAN, columns, required=2).shape == (2, 3)
    assert read("n,angle,lift\n1,0,5", columns, required=2).tolist() == [[0], [5]]
    assert read("0,5,2 kN", columns, required=2).tolist() == [[0], [5], [2000]]
