"""Files with a misleading header, a wrong scale or damage, against the samples put into them."""

import io
import struct

import av
import numpy as np
import pytest
import soundfile

from coughbook import audio
from coughbook.decoding import problems
from tests.helpers import encode, tone

RATE = 16_000
NOISE = np.random.default_rng(0).uniform(-0.5, 0.5, 3 * RATE)
ID3 = b"ID3\4\0\0\0\0\1\2" + bytes(130)
TRAILERS = {
    "none": b"",
    "list": b"LIST" + struct.pack("<I", 300) + b"INFO" + b"\xfe\x7f" * 148,
    "unknown and odd": b"Zoom" + struct.pack("<I", 301) + b"\x80" * 301 + b"\0cue \4\0\0\0\0\0\0\0",
    "id3v1": b"TAG" + b"\xe9" * 125,
    "id3v2": ID3,
}


def written(samples, subtype="PCM_16", format="WAV", **more):
    file = io.BytesIO()
    soundfile.write(file, samples, RATE, subtype, format=format, **more)
    return file.getvalue()


def by_libsndfile(raw):
    return soundfile.read(io.BytesIO(raw), always_2d=True)[0].mean(axis=1)


def stating(raw, size, name=b"data", order="little"):
    at = raw.index(name) + 4
    whole = min(at - 4 + size, 2**32 - 1).to_bytes(4, order)
    return raw[:4] + whole + raw[8:at] + size.to_bytes(4, order) + raw[at + 4 :]


@pytest.fixture
def read(tmp_path):
    def decode(raw):
        (tmp_path / "sound").write_bytes(raw)
        signal, _, repairs = audio.decode_with_repairs(tmp_path / "sound")
        return signal, repairs

    return decode


def refusal(read, raw):
    with pytest.raises(audio.UnusableAudioError) as caught:
        read(raw)
    return caught.value.reason, caught.value.finding


@pytest.mark.parametrize("trailer", TRAILERS)
@pytest.mark.parametrize("size", [0, 2400, 24_001, 0x7FFFFFFF, 0xFFFFFFFF])
@pytest.mark.parametrize(("subtype", "channels"), [("PCM_16", 1), ("PCM_24", 2), ("PCM_U8", 1)])
def test_a_wrong_length_gives_all_the_sound_and_no_more(read, subtype, channels, size, trailer):
    raw = written(np.tile(NOISE, (channels, 1)).T, subtype)
    signal, repairs = read(stating(raw, size) + TRAILERS[trailer])
    np.testing.assert_allclose(signal, by_libsndfile(raw), atol=1e-7)
    assert repairs == (problems.LENGTH,)


@pytest.mark.parametrize(
    "trailer",
    [
        *TRAILERS.values(),
        TRAILERS["list"][:200],
        TRAILERS["list"] + b"\x91" * 999,
        bytes(4096),
        b"\r\n------WebKitFormBoundary" + b"x" * 60 + b"--\r\n",
    ],
    ids=len,
)
def test_what_follows_a_right_length_is_not_sound(read, trailer):
    signal, repairs = read(written(NOISE, "FLOAT") + trailer)
    assert (signal.tolist(), repairs) == (NOISE.astype("f4").tolist(), ())


def test_chunks_alone_are_no_sound_and_a_second_file_is_named(read):
    assert refusal(read, written(NOISE[:0]) + TRAILERS["list"] * 30) == ("empty", "")
    signal, repairs = read(written(NOISE) * 2)
    assert (signal.size, repairs) == (NOISE.size, (problems.APPENDED,))


def test_the_byte_that_pads_an_odd_length_is_no_sample(read):
    raw = written(NOISE[1:], "PCM_U8")
    signal, _ = read(stating(raw, 0) + TRAILERS["list"])
    np.testing.assert_allclose(signal, by_libsndfile(raw), atol=1e-7)


def test_a_wrong_length_in_the_relatives_of_wav(read):
    rf64 = written(NOISE, format="RF64")
    for raw in (
        stating(written(NOISE, endian="BIG"), 8000, order="big"),
        stating(written(NOISE, format="AIFF"), 8008, b"SSND", "big"),
        rf64[:28] + struct.pack("<Q", 8000) + rf64[36:],
    ):
        signal, repairs = read(raw)
        np.testing.assert_allclose(signal, NOISE, atol=1e-4)
        assert repairs == (problems.LENGTH,)


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.parametrize(
    ("format", "subtype", "endian"),
    [
        *(("WAV", s, "BIG") for s in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE")),
        *(("WAV", s, "BIG") for s in ("ULAW", "ALAW")),
        *(("NIST", s, e) for s in ("PCM_16", "PCM_24") for e in ("BIG", "LITTLE")),
        ("NIST", "ULAW", "FILE"),
    ],
)
def test_big_endian_wav_and_sphere_agree_with_libsndfile(read, format, subtype, endian, channels):
    raw = written(np.c_[NOISE, NOISE[::-1]][:, :channels], subtype, format, endian=endian)
    signal, repairs = read(raw)
    np.testing.assert_allclose(signal, by_libsndfile(raw), atol=1e-7)
    assert repairs == ()


def test_a_compressed_big_endian_wav_is_not_read_as_noise(read):
    signal, _ = read(written(tone(), "IMA_ADPCM", endian="BIG"))
    np.testing.assert_allclose(signal[100:RATE], tone()[100:], atol=0.02)


def test_24_bits_in_32_and_sun_files_keep_their_samples(read):
    padded = bytearray(written(NOISE, "PCM_32", "WAVEX"))
    padded[38] = 24  # the valid bits
    for raw in (bytes(padded), written(NOISE, format="AU")):
        np.testing.assert_allclose(read(raw)[0], NOISE, atol=1e-4)


@pytest.mark.parametrize("size", [3 * 4096, 3 * 4096 + 1, 44_100])
def test_alac_in_caf_keeps_its_last_samples(read, tmp_path, size):
    by_ffmpeg = encode(tmp_path / "a", NOISE[:size], RATE, "caf", "alac").read_bytes()
    for raw in (by_ffmpeg, written(NOISE[:size], "ALAC_16", "CAF")):
        np.testing.assert_allclose(read(raw)[0], NOISE[:size], atol=1e-4)


def test_the_default_track_is_read(read):
    file = io.BytesIO()
    with av.open(file, "w", format="mp4") as target:
        tracks = [target.add_stream("alac", rate=RATE, layout="mono") for _ in range(2)]
        tracks[1].disposition = av.stream.Disposition.default
        for track, signal in zip(tracks, (0 * NOISE, NOISE), strict=True):
            frame = av.AudioFrame.from_ndarray(signal[None].astype("f4"), "flt", "mono")
            frame.sample_rate = RATE
            target.mux([*track.encode(frame), *track.encode(None)])
    np.testing.assert_allclose(read(file.getvalue())[0], NOISE, atol=1e-4)


def test_a_git_lfs_pointer_is_named(read):
    pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"
    assert refusal(read, pointer) == ("undecodable", problems.LFS_POINTER)


@pytest.mark.parametrize("tag", [ID3, ID3 * 2, ID3 + bytes(7)], ids=len)
@pytest.mark.parametrize(
    ("container", "codec"),
    [("wav", "pcm_s16le"), ("ogg", "libopus"), ("webm", "libopus"), ("ipod", "aac")],
)
def test_a_tag_in_front_changes_nothing(read, tmp_path, container, codec, tag):
    raw = encode(tmp_path / "plain", NOISE, RATE, container, codec).read_bytes()
    signal, repairs = read(tag + raw)
    assert (signal.tolist(), repairs) == (read(raw)[0].tolist(), (problems.TAG,))


@pytest.mark.parametrize("subtype", ["FLOAT", "DOUBLE"])
@pytest.mark.parametrize("gain", [0.02, 1, 2.1])
@pytest.mark.parametrize("bits", [16, 24, 32])
def test_floats_at_an_integer_scale_are_scaled_back(read, bits, gain, subtype):
    signal, repairs = read(written(gain * NOISE * 2 ** (bits - 1), subtype))
    np.testing.assert_allclose(signal, gain * NOISE, atol=1e-7)
    assert repairs == (problems.SCALED.format(bits=bits),)


def test_floats_that_are_merely_loud_stay_and_an_unclear_scale_is_refused(read):
    click = np.r_[NOISE, 5000]
    for samples, noted in (
        (2.6 * NOISE, ()),
        (20 * NOISE, (problems.LOUD,)),
        (click, (problems.LOUD,)),
        (1e12 * NOISE, (problems.LOUD,)),
    ):
        signal, repairs = read(written(samples, "FLOAT"))
        assert (signal.tolist(), repairs) == (samples.astype("f4").tolist(), noted)
    assert refusal(read, written(100 * NOISE, "FLOAT")) == ("undecodable", problems.UNKNOWN_SCALE)
    quiet = np.round(100 * NOISE)
    assert read(written(quiet, "FLOAT"))[0].tolist() == (quiet / 2**15).tolist()


def test_a_dropped_or_turned_channel_is_named(read):
    assert read(written(np.c_[NOISE, 0 * NOISE]))[1] == (problems.DEAD_CHANNEL,)
    assert read(written(np.c_[NOISE, -NOISE]))[1] == (problems.OPPOSED_CHANNEL,)


CODED = [
    ("ogg", "libopus", {}),
    ("ogg", "libopus", {"page_duration": "100000"}),
    ("webm", "libopus", {}),
    ("webm", "libopus", {"live": "1", "cluster_time_limit": "500"}),
    ("mp3", "libmp3lame", {}),
    ("flac", "flac", {}),
    ("ipod", "aac", {"movflags": "faststart"}),
]


@pytest.mark.parametrize(("container", "codec", "options"), CODED)
def test_damage_inside_is_refused_in_every_container(read, tmp_path, container, codec, options):
    raw = encode(tmp_path / "whole", NOISE, RATE, container, codec, **options).read_bytes()
    assert read(raw)[1] == ()
    for share in (0.15, 0.3, 0.5, 0.7, 0.85):
        at = int(share * len(raw))
        damaged = raw[:at] + bytes(700) + raw[at + 700 :]
        assert refusal(read, damaged) == ("undecodable", problems.DAMAGED)


@pytest.mark.parametrize("padding", [0, 5000])
@pytest.mark.parametrize(("container", "codec", "options"), CODED[:-1])
def test_a_file_cut_short_is_not_damaged(read, tmp_path, container, codec, options, padding):
    raw = encode(tmp_path / "whole", NOISE, RATE, container, codec, **options).read_bytes()
    whole = read(raw)[0]
    for share in (0.5, 0.6, 0.77):
        signal, repairs = read(raw[: int(share * len(raw))] + bytes(padding))
        assert whole.size / 4 < signal.size < whole.size
        np.testing.assert_array_equal(signal[:-2000], whole[: signal.size - 2000])
        assert repairs == (problems.CUT_SHORT,) or container == "mp3"


def test_an_ogg_page_that_is_gone_is_damage_and_a_second_stream_is_not(read, tmp_path):
    raw = encode(tmp_path / "a", NOISE, RATE, "ogg", "libopus", page_duration="200000").read_bytes()
    pages = raw.split(b"OggS")
    assert refusal(read, b"OggS".join(pages[:6] + pages[7:]))[1] == problems.DAMAGED
    other = encode(tmp_path / "b", NOISE, RATE, "ogg", "libopus").read_bytes()
    assert read(raw + other)[0].size == pytest.approx(6 * 48_000, abs=2000)


def test_sentences_name_files_but_no_absolute_path():
    names = ["a/1.wav", "/home/ann/2.wav", "set/C:/ann/3.wav", "set//home/4.wav", "~/5.wav", "6"]
    assert problems.sentences(((name, ["Odd"]) for name in names), most=5) == [
        "Odd: 'a/1.wav', '2.wav', '3.wav', '4.wav', '5.wav' and 1 more."
    ]
