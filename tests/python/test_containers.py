"""Compressed files, archives, pipes, and input without end."""

import bz2
import gzip
import io
import lzma
import math
import os
import struct
import subprocess
import tarfile
import zipfile
import zlib

import pytest
from harness import SANITIZED, call, command_line, refusal, write

TEXT = "".join(f"{i} {i * i % 997}\n" for i in range(3000)).encode()


def zstd(content, *options):
    done = subprocess.run(["zstd", "-q", *options], input=content, capture_output=True, check=True)
    return done.stdout


def bgzf_block(content):
    deflated = zlib.compress(content, wbits=-15)
    header = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
    trailer = struct.pack("<II", zlib.crc32(content), len(content))
    return header + struct.pack("<H", len(deflated) + 25) + deflated + trailer


def skippable_frame(magic):
    return struct.pack("<II", 0x184D2A50 + magic, 4) + b"note"


def tar(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


# As the KONECT collection ships a graph: only out.g holds the edges.
KONECT = {
    "g/README.g": b"About\n",
    "g/notes.txt": b"no graph\n",
    "g/meta.g": b"a: b\n",
    "g/out.g": TEXT,
    "g/ent.g.name": b"x\n",
}
PACKED = {
    "gz": gzip.compress(TEXT),
    "gz in two members": gzip.compress(TEXT[:999]) + gzip.compress(TEXT[999:]),
    "bz2": bz2.compress(TEXT),
    "xz": lzma.compress(TEXT),
    "bgz": bgzf_block(TEXT[:999]) + bgzf_block(TEXT[999:]) + bgzf_block(b""),
    "bz2 in two streams": bz2.compress(TEXT[:999]) + bz2.compress(TEXT[999:]),
    "xz in two streams": lzma.compress(TEXT[:999]) + lzma.compress(TEXT[999:]),
    "zst": zstd(TEXT),
    "zst with a long window": zstd(TEXT, "--long=30"),
    "zst between skippable frames": skippable_frame(14) + zstd(TEXT) + skippable_frame(3),
    "tar.gz": gzip.compress(tar(KONECT)),
    "tar.bz2": bz2.compress(tar(KONECT)),
    "zip": zipped({"readme.html": b"<html>", "g.edges": TEXT, "__MACOSX/._g.edges": b"\0"}),
    "gz in a zip": zipped({"g.txt.gz": gzip.compress(TEXT)}),
}


def converted(*arguments, **options):
    return call("kt-convert", *arguments, **options).stdout


@pytest.mark.parametrize("kind", PACKED)
def test_whole(kind):
    expected = converted(write("plain", TEXT))
    assert converted(write("packed", PACKED[kind])) == expected
    assert converted("-", input=PACKED[kind]) == expected


@pytest.mark.parametrize("kind", PACKED)
def test_cut_or_corrupt(kind):
    packed = PACKED[kind]
    for length in (len(packed) - 1, len(packed) - 9, len(packed) // 2, 30):
        assert "fetch the file again" in refusal("kt-convert", write("packed", packed[:length]))
    for place in (len(packed) // 2, len(packed) // 3):
        flipped = packed[:place] + bytes([packed[place] ^ 0x10]) + packed[place + 1 :]
        assert "fetch the file again" in refusal("kt-convert", write("packed", flipped))


@pytest.mark.parametrize("kind", ["gz", "tar.gz"])
def test_wrong_crc(kind):
    packed = bytearray(PACKED[kind])
    packed[-6] ^= 1  # gzip ends with four bytes of CRC and four of length
    assert "incorrect data check" in refusal("kt-convert", write("packed", bytes(packed)))


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress, zstd])
def test_later_stream_cut_or_damaged_in_its_header(compress):
    first, second = compress(b"1 2\n"), compress(b"2 3\n")
    cuts = [second[:length] for length in range(1, 13)]
    flips = [second[:at] + bytes([second[at] ^ 0x40]) + second[at + 1 :] for at in range(3)]
    for rest in cuts + flips:
        assert "fetch the file again" in refusal("kt-convert", write("packed", first + rest))
    assert converted(write("packed", first + bytes(512))) == converted(write("plain", "1 2\n"))


def test_bgzip_cut_between_blocks():
    assert "cut short" in refusal("kt-convert", write("packed", bgzf_block(TEXT[:999])))


def test_method_that_cannot_be_unpacked_is_not_called_damage():
    packed = bytearray(zipped({"g.edges": TEXT}))
    packed[8] = 9  # the method, in the member's header
    error = refusal("kt-convert", write("packed", bytes(packed)))
    assert "Deflate64" in error and "corrupt" not in error


def test_tar_cut_between_members():
    packed = tar({"g.edges": TEXT, "README": b"x"})
    blocks = 1 + math.ceil(len(TEXT) / tarfile.BLOCKSIZE)  # the first member, with its header
    cut = packed[: blocks * tarfile.BLOCKSIZE]
    assert "cut short" in refusal("kt-convert", write("packed", cut))


def test_choosing_a_member():
    matrix = b"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"
    coordinates = b"%%MatrixMarket matrix array real general\n2 1\n1\n2\n"
    suitesparse = tar({"m/m_coord.mtx": coordinates, "m/m.mtx": matrix})
    assert converted(write("packed", suitesparse)) == matrix
    two = write("packed", zipped({"a.edges": TEXT, "dir/b.mtx": matrix}))
    assert "--member among: a.edges, dir/b.mtx" in refusal("kt-convert", two)
    assert converted("--member", "b.mtx", two) == matrix
    assert "packed(a.mtx):2:" in refusal("kt-convert", write("packed", tar({"a.mtx": coordinates})))
    workbook = zipped({"[Content_Types].xml": b"<"})
    assert "save it as CSV" in refusal("kt-convert", write("packed", workbook))


def test_named_pipe():
    os.mkfifo("pipe")
    with subprocess.Popen(["cp", write("plain", TEXT), "pipe"]):
        assert converted("pipe") == converted("plain")


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("yes 1 | tr -d '\\n'", "longer than the limit"),
        ("cat /dev/zero", "binary data"),
        ("yes '1 2' | zstd", "expands more than"),
        ("(echo 1 2; yes '# " + "x" * 200 + "') | zstd", "expands more than"),
        ("yes '1 2'", "raise --memory"),
    ],
)
@pytest.mark.skipif(SANITIZED, reason="a sanitizer's own memory passes the limit")
@pytest.mark.slow
def test_input_without_end(source, cause):
    with subprocess.Popen(
        source, shell=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as feed:
        limited = [
            "prlimit",
            "--as=4000000000",  # protects the machine if kt's own limit fails
            *command_line("kt-run", "-q", "-t", 2, "--memory", "900M", "-"),
        ]
        done = subprocess.run(
            limited, stdin=feed.stdout, capture_output=True, text=True, timeout=120
        )
    assert done.returncode == 1
    assert cause in done.stderr
    assert not os.listdir()
