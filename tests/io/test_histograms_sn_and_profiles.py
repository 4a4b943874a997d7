"""Histograms, S-N data and profiles as people and programs write them."""

import math

import pytest

import weldk
from weldk.io.readers.histogram import read_histogram
from weldk.io.readers.profile import read_profile
from weldk.io.readers.sn_data import read_tests
from weldk.io.readers.stress_unit import Conversion
from weldk.io.tables.columns import Intake
from weldk.io.tables.options import ReadOptions


def histogram(path, days=None, scale=None, **options):
    return read_histogram(Intake(ReadOptions(**options)), [path], days, Conversion(200_000, scale))[0]


@pytest.mark.parametrize(
    "text",
    [
        "応力範囲(MPa),頻度(回)\n0～10,900\n10～20,90\n20～30,9\n合計,999\n",
        "応力範囲(MPa),頻度\n10未満,900\n10以上20未満,90\n20以上,9\n",
        'range,count\n"(0, 10]",900\n"(10, 20]",90\n"(20, 30]",9\n',
        "Range[MPa] Count\n0 - 10 900\n10 - 20 90\n20 - 30 9\n",
        "class;n\n0-10 MPa;900\n10-20 MPa;90\n20-30 MPa;9\n",
        "range [MPa],count\n0≦Δσ<10,900\n10≦Δσ<20,90\n20≦Δσ<30,9\n",
        "No.,下限(MPa),上限(MPa),回数\n1,0,10,900\n2,10,20,90\n3,20,,9\n",
        "Stress range [MPa],,Count\nfrom,to,\n0,10,900\n10,20,90\n20,30,9\n",
        "応力範囲(MPa),,,頻度\n0,～,10,900\n10,～,20,90\n20,～,30,9\n",
        "range,count\n0-9,900\n10-19,90\n20-29,9\n",
        "range,mean,count,i_start,i_end\n5,0,900,0,1\n15,0,90,1,2\n25,0,9,2,3\n",
        "from,to,count\n0,10,900\n10,20,90\n20,30,9\n",
        "range_min_mpa,range_max_mpa,cycles\n0,10,900\n10,20,90\n20,30,9\n",
        "lower edge [MPa],count\n0,900\n10,90\n20,9\n",
        "データ区間,頻度\n10,900\n20,90\n30,9\n次の級,0\n",
        "Strain range [µε],Count\n25,900\n75,90\n125,9\n",
        "Amplitude [MPa],Count\n2.5,900\n7.5,90\n12.5,9\n",
        "Range [MPa],Half cycles\n5,1800\n15,180\n25,18\n",
        "Range [MPa],Full cycles,Half cycles\n5,899,2\n15,90,0\n25,8,2\n",
        "Range [MPa],Count (x1000)\n5,0.9\n15,0.09\n25,0.009\n",
        "Range [MPa],Count,Count [%],Cumulative\n5,900,90.1,900\n15,90,9,990\n25,9,0.9,999\n",
        "Range [MPa],累積頻度\n5,900\n15,990\n25,999\n",
        "Range [MPa],Cycles exceeding\n0,999\n10,99\n20,9\n",
        "Range [MPa],Mean [MPa],Count\n5,0,400\n5,10,500\n15,0,90\n25,-5,9\n",
        "mean\\range [MPa],5,15,25,Total\n-10,400,,4,404\n10,500,90,5,595\nTotal,900,90,9,999\n",
        "Range [MPa],mean -10,mean 10\n0-10,400,500\n10-20,0,90\n20-30,4,5\n",
        ",Mean [MPa],\nRange [MPa],-10,10\n5,400,500\n15,0,90\n25,4,5\n",
    ],
)
def test_forms_of_a_histogram(saved, text):
    found = histogram(saved(text))
    assert (found.ranges, found.counts) == (pytest.approx((5, 15, 25)), pytest.approx((900, 90, 9)))
    assert found.upper_ranges == pytest.approx((10, 20, 30))


@pytest.mark.parametrize(
    "text", ["from\\to,-10,10,30\n-10,0,5,2\n10,4,0,1\n30,1,0,0\n", "valley,peak,n\n-10,10,9\n10,30,1\n-10,30,3\n"]
)
def test_cycles_between_two_levels(saved, text):
    assert histogram(saved(text)) == weldk.Spectrum(ranges=[20, 40], counts=[10, 3])


def test_counts_for_each_day_give_the_days(saved):
    assert histogram(saved("range [MPa],cycles/year\n20,1000\n")).days == 365.25
    with pytest.raises(weldk.InputError, match="cycles/days, but 7 days"):
        histogram(saved("range [MPa],count per day\n20,1000\n"), days=7)


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        (",-10,10\n20,3,4\n40,1,0\n", "--column range=rows", {"columns": {"range": "rows"}}),
        ("range,G1 count,G2 count\n20,7,1\n40,1,1\n", "--column count=N", {"columns": {"count": 2}}),
        ("range [MPa],count [%]\n20,87.5\n40,12.5\n", "holds shares", {"units": {"histogram.count": "0.01 cycles"}}),
        ("from,to,count\n0,20,7\n50,90,1\n", "--column from=1", {"columns": {"from": 1, "to": 2}}),
        ("Amplitudes\nstress,count\n10,7\n20,1\n", "speaks of amplitudes", {"columns": {"amplitude": 1}}),
        ("class,count\n1,7\n2,1\n", "only numbers the classes", {"columns": {"range": 1}, "scale": 20}),
        ("range [MPa],count\n0-10,7\nOct-20,1\n20-30,1\n", "line 3", None),
        ("range [MPa],count\n20,7\n40,1\nrest,3\n", "line 4", None),
        ("range [MPa],count\n>20,7\n>40,1\n", "cumulative", None),
        ("range [MPa],cumulative\n10,7\n20,9\n30,1\n", "rises and falls", None),
        ("max stress [MPa],count\n20,7\n40,1\n", "--column range=N", None),
        ("900 5\n95 15\n20 25\n7 35\n", "looks like the ranges", None),
    ],
)
def test_doubtful_histograms(saved, text, question, answer):
    with pytest.raises(weldk.InputError, match=question):
        histogram(saved(text), days=1)
    if answer and "units" not in answer:
        assert histogram(saved(text), days=1, **answer) == weldk.Spectrum(ranges=[20, 40], counts=[7, 1], days=1)


def sn(path, **options):
    tests = read_tests(Intake(ReadOptions(**options)), path)
    return tests.stress_range.tolist(), tests.cycles.tolist(), tests.runouts


TESTS = pytest.approx([200, 120, 60]), pytest.approx([150_000, 650_000, 1e7], rel=1e-4), [False, False, True]


@pytest.mark.parametrize(
    "text",
    [
        "試験体,Δσ(N/mm²),Nf(×10⁴),備考\nA-1,200,15,止端\nA-2,120,65,止端破断\nA-3,60,1000,未破断\n",
        "応力範囲(MPa),繰返し数(万回)\n200,15\n120,65\n60,1000以上\n",
        "Stress range (MPa),N/10^3,Remarks\n200,150,\n120,650,grip slipped\n60,10000,did not fail\n",
        "S [MPa],N [million]\n200,0.15\n120,0.65\n60,10+\n",
        "Δσ [MPa],log10(N),failed\n200,5.17609,1\n120,5.81291,1\n60,7,0\n",
        "Δσ [MPa],ln N,censored\n200,11.91839,no\n120,13.38473,no\n60,16.1181,yes\n",
        "Δσ [MPa],Reversals 2Nf\n200,300000\n120,1300000\n60,20000000 (run-out)\n",
        "Δσ [MPa],N\n200,1.5×10⁵\n120,6.5×10⁵\n60,>10⁷\n",
        "Δσ [MPa],N\n200,150000\n120,650000\n60,10000000*\n* run-out\n",
        "Δσ [MPa],N\n200,150\n120,650\n60,≥10000\nN in thousands\n",
        "σmax [MPa],σmin [MPa],N,Ergebnis\n220,20,150000,Bruch\n140,20,650000,Bruch\n80,20,1e7,Durchläufer\n",
        "Max stress [MPa],R,Cycles,Status\n100,-1,150000,F\n240,0.5,650000,F\n60,0,1e7,RO\n",
        "Series 3, R = 0.2\nSmax [MPa],Cycles\n250,150000\n150,650000\n75,>1e7\n",
        "Mean stress [MPa],Stress amplitude [MPa],Max stress [MPa],Life\n9,100,109,150000\n9,60,69,650000\n"
        "9,30,39,>1e7\n",
        "Load range [kN],Stress range [MPa],Frequency [Hz],Cycles\n400,200,5,150000\n240,120,5,650000\n120,60,9,>1e7\n",
    ],
)
def test_forms_of_sn_data(saved, text):
    assert sn(saved(text)) == TESTS


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("S [MPa],N,Result\n200,150000,A\n120,650000,A\n60,1e7,B\n", "neither a failure", {"runout_at": 1e7}),
        ("S [MPa],N\n200,0.15\n120,0.65\n60,>10\n", "--unit tests.cycles=", {"units": {"cycles": "1e6"}}),
        ("S [MPa],N [lakh]\n200,1.5\n120,6.5\n60,>100\n", "'lakh'", {"units": {"cycles": "1e5"}}),
        ("S [MPa],N\n200,150000\n120,650000\n60,10000000*\n", "mark that is not known", None),
        ("S [MPa],N,note\n200,15e4,\n160,3e5,\n120,65e4,\n60,1e7,arrêté\n", "arrêté", None),
        ("Load range [kN],N\n200,150000\n120,650000\n", "--column range=N", None),
        ("Strain range [%],N\n0.2,150000\n0.1,650000\n", "holds strain", None),
        ("S [MPa],log N\n200,150000\n120,650000\n", "logarithm", None),
    ],
)
def test_doubtful_sn_data(saved, text, question, answer):
    with pytest.raises(weldk.InputError, match=question):
        sn(saved(text))
    if answer:
        assert sn(saved(text), **answer) == TESTS


def fg(path, **options):
    return read_profile(Intake(ReadOptions(**options)), path, 100).fg(4)


@pytest.mark.parametrize(
    "text",
    [
        "\tLength [mm]\tValue [MPa]\n1\t0.\t200.\n2\t5.\t100.\n3\t10.\t0.\n",
        "Node Number\tX Location (m)\tY Location (m)\tZ Location (m)\tNormal Stress (Pa)\n"
        "7\t0.1\t0.\t-5.e-003\t1.e+008\n3\t0.1\t0.\t0.\t2.e+008\n9\t0.1\t0.\t-1.e-002\t0.\n",
        '"S_Mises","S_XX","vtkValidPointMask","arc_length","Points:0","Points:1","Points:2"\n'
        "170,200,1,0,5,0,10\n9,0,1,10,5,0,0\nnan,nan,0,11,5,0,-1\n",
        "x,y,z,sxx\n1,1,1,200\n7,1,9,0\n",
        "depth [mm],Max principal [MPa],Shear stress [MPa],Stress [MPa]\n0,230,40,200\n10,5,5,0\n",
        "depth [mm],σ/σnom\n0,2\n10,0\n",
        "Stress in ksi\ndepth [in],S22\n0,29.007548\n0.39370079,0\n",
    ],
)
def test_forms_of_a_profile(saved, text):
    assert fg(saved(text)) == pytest.approx(2 - 1.6 / math.pi)


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        (
            "x [mm],Equivalent (von-Mises) Stress (MPa)\n0,200\n10,0\n",
            "not the stress across",
            {"columns": {"stress": 2}},
        ),
        ("arc_length,S:0,S:1,S:3\n0,200,9,9\n10,0,9,9\n", "2: S:0, 3: S:1", {"columns": {"stress": "S:0"}}),
        ("Equivalent Stress\nx [mm],Value [MPa]\n0,200\n10,0\n", "not the stress across", None),
        ("z [mm],S11\n25,200\n15,0\n", "--origin profile=", {"origins": {"profile": 25}}),
        ("Normalized distance,S11\n0,200\n1,0\n", "--thickness", {"thickness": 10}),
        ("0 200\n1 0\n", "--thickness", {"thickness": 10}),
        ("x [mm],S11\n0,200\n10,0\n0,190\n10,5\n", "second, different stress", None),
    ],
)
def test_doubtful_profiles(saved, text, question, answer):
    with pytest.raises(weldk.InputError, match=question):
        fg(saved(text))
    if answer:
        assert fg(saved(text), **answer) == pytest.approx(2 - 1.6 / math.pi)
