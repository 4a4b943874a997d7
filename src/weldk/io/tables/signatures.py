"""Binary files, known by their first bytes or else by their names."""

import re
from pathlib import Path

from weldk.core.errors import InputError
from weldk.core.messages import say

MAT = "MATLAB"
TDMS = "TDMS"
_EXPORT = say("export its channels as CSV or text from the program that made it")
_UNPACK = say("unpack it, and give the file inside")
_AS_TABLE = say("save it as .xlsx or CSV")
_NO_PICTURES = say("type or copy its numbers into a CSV file")
_OF_FE = say("export the stress along a path as CSV or text from the program that made it")
# Each has its name, its first bytes, the endings of its files' names, and what to do. Most are from memory.
_FORMATS = (
    ("MATLAB 7.3", rb"MATLAB 7\.3", (), say("save it again in MATLAB with the option -v7")),
    ("RPC III", rb"FORMAT[\0 ]{26}(BINARY|ASCII)", (".rsp", ".rpc", ".tim", ".drv"), _EXPORT),
    ("HBM catman", rb"[\x92-\x94]\x13..\0\0", (), _EXPORT),
    ("Campbell TOB", rb'"TOB[123]"', (), say("convert it to TOA5 with CardConvert")),
    ("Kyowa KS2", rb"(?!)", (".ks1", ".ks2", ".ks3"), _EXPORT),
    ("Graphtec GBD", rb"\$Common", (".gbd",), _EXPORT),
    ("imc FAMOS", rb"\|CF,[12],", (), _EXPORT),
    ("Dewesoft", rb"MULTI_STREAM_FILE", (".d7d", ".dxd", ".dxz"), _EXPORT),
    ("ASAM MDF", rb"MDF {5}|UnFinMF ", (".mf4",), _EXPORT),
    ("nCode", rb"(?!)", (".s3t", ".dac"), _EXPORT),
    ("TDMS index", rb"TDSh", (), say("give the .tdms file beside it")),
    ("HDF5", rb"\x89HDF", (), _EXPORT),
    ("netCDF", rb"CDF[\x01\x02\x05]", (), _EXPORT),
    ("Parquet", rb"PAR1[\0-\x1f]", (), _EXPORT),
    ("NumPy", rb"\x93NUMPY", (".npz",), _EXPORT),
    ("SQLite", rb"SQLite format 3", (), _EXPORT),
    ("WAV", rb"RIFF....WAVE", (), _EXPORT),
    ("R", rb"RDX[23]\n", (".rda", ".rdata", ".rds"), _EXPORT),
    ("Abaqus ODB", rb"(?!)", (".odb",), _OF_FE),
    ("Ansys RST", rb"(?!)", (".rst",), _OF_FE),
    ("OpenDocument", rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", (), _AS_TABLE),
    ("Excel XLSB", rb"(?!)", (".xlsb",), _AS_TABLE),
    ("Numbers", rb"(?!)", (".numbers",), _AS_TABLE),
    ("Word", rb"(?!)", (".docx",), _NO_PICTURES),
    ("PDF", rb"%PDF-\d", (), _NO_PICTURES),
    ("PNG", rb"\x89PNG", (), _NO_PICTURES),
    ("JPEG", rb"\xff\xd8\xff", (), _NO_PICTURES),
    ("ZIP", rb"(?!)", (".zip",), _UNPACK),
    ("gzip", rb"\x1f\x8b\x08", (), _UNPACK),
    ("bzip2", rb"BZh\d1AY&SY", (), _UNPACK),
    ("xz", rb"\xfd7zXZ", (), _UNPACK),
    ("7-Zip", rb"7z\xbc\xaf", (), _UNPACK),
)
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x19\x1c-\x1f]")
_HEAD = 2000


def has_control_bytes(data: bytes) -> bool:
    """Text has none, unless it is in UTF-16 or UTF-32."""
    return _CONTROL.search(data[:_HEAD]) is not None


def channel_format(data: bytes, path: Path) -> str | None:
    """That of a binary file whose channels can be read."""
    if data.startswith(b"TDSm"):
        return TDMS
    is_fourth = path.suffix.lower() == ".mat" and has_control_bytes(data[:4])  # which has no signature
    return MAT if data.startswith(b"MATLAB 5.0 MAT-file") or is_fourth else None


def refuse_other_formats(data: bytes, path: Path) -> None:
    for name, signature, endings, advice in _FORMATS:
        if re.match(signature, data[:100], re.DOTALL) or (path.suffix.lower() in endings and has_control_bytes(data)):
            raise InputError(
                "{path} is in the format {name}, which weldk does not read; {advice}",
                path=path,
                name=name,
                advice=advice,
            )
