import gc
import pickle

import av.filter
import numpy as np
import pytest
import soundfile

from coughbook import CoughbookError, audio
from tests.helpers import encode, tone


def rms(signal):
    return np.sqrt(np.mean(signal**2))


def peak_hertz(signal, rate):
    return np.abs(np.fft.rfft(signal)).argmax() * rate / signal.size


def reason(path):
    with pytest.raises(audio.UnusableAudioError) as caught:
        audio.decode(path)
    return pickle.loads(pickle.dumps(caught.value)).reason  # as it comes back from a worker


@pytest.mark.parametrize("suffix", ["", ".WAV", ".mp3"])
@pytest.mark.parametrize(
    ("container", "codec"),
    [
        ("wav", "pcm_s16le"),
        ("flac", "flac"),
        ("mp3", "libmp3lame"),
        ("ogg", "libopus"),
        ("webm", "libopus"),
        ("ipod", "aac"),
    ],
)
def test_formats_decode_by_content_with_no_ffmpeg_on_the_path(
    tmp_path, monkeypatch, container, codec, suffix
):
    monkeypatch.setenv("PATH", "")
    path = encode(tmp_path / f"cough{suffix}", tone(rate=48_000), 48_000, container, codec)
    signal, rate = audio.decode(path)
    assert rate == 48_000
    assert signal.size / rate == pytest.approx(1, abs=0.05)
    assert peak_hertz(signal, rate) == pytest.approx(440, abs=2)
    assert rms(signal) == pytest.approx(0.5 / 2**0.5, rel=0.07)


def test_ogg_vorbis_agrees_with_libsndfile(tmp_path):
    soundfile.write(tmp_path / "a.ogg", tone(), 16_000)
    signal, _ = audio.decode(tmp_path / "a.ogg")
    np.testing.assert_allclose(
        signal[:15_000], soundfile.read(tmp_path / "a.ogg")[0][:15_000], atol=1e-4
    )


@pytest.mark.parametrize("rate", [8000, 44_100, 192_000])
@pytest.mark.parametrize(
    "subtype", ["PCM_U8", "PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE", "ULAW"]
)
def test_samples_agree_with_libsndfile(tmp_path, rate, subtype):
    soundfile.write(tmp_path / "a.wav", tone(rate=rate), rate, subtype)
    signal, found = audio.decode(tmp_path / "a.wav")
    assert found == rate
    np.testing.assert_allclose(signal, soundfile.read(tmp_path / "a.wav")[0], atol=1e-7)


@pytest.mark.parametrize("gains", [(1, 1), (1, 0), (0, 1), (1, -1), (1,) * 6, (0, 1, -1, 1) * 4])
def test_channels_never_cancel_or_dilute_the_sound(tmp_path, gains):
    soundfile.write(tmp_path / "a.wav", np.outer(tone(), gains), 16_000, "FLOAT")
    np.testing.assert_allclose(audio.decode(tmp_path / "a.wav")[0], tone(), atol=1e-6)


def test_a_hissing_first_channel_does_not_decide_the_phase(tmp_path):
    hiss = 0.01 * np.random.default_rng(0).standard_normal(16_000)
    soundfile.write(tmp_path / "a.wav", np.c_[hiss, tone(), -tone()], 16_000, "FLOAT")
    assert rms(audio.decode(tmp_path / "a.wav")[0]) > 0.6 * rms(tone())


def test_different_channels_are_averaged(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.c_[tone(440), tone(700)], 16_000, "FLOAT")
    expected = (tone(440) + tone(700)) / 2
    np.testing.assert_allclose(audio.decode(tmp_path / "a.wav")[0], expected, atol=1e-6)


def test_webm_without_a_duration(tmp_path):
    path = encode(tmp_path / "a.webm", tone(rate=48_000), 48_000, "webm", "libopus", live="1")
    assert audio.decode(path)[0].size == pytest.approx(48_000, abs=1000)


@pytest.mark.parametrize("length", [b"\0\0\0\0", b"\xff\xff\xff\xff"])
def test_wav_whose_header_gives_no_length(tmp_path, length):
    path = tmp_path / "a.wav"
    soundfile.write(path, tone(), 16_000)
    raw = path.read_bytes()
    path.write_bytes(raw[:4] + length + raw[8:40] + length + raw[44:])
    np.testing.assert_allclose(audio.decode(path)[0], tone(), atol=1e-4)


def test_a_file_cut_short_keeps_its_start_and_a_damaged_one_is_refused(tmp_path):
    path, noise = tmp_path / "a.flac", np.random.default_rng(0).uniform(-0.5, 0.5, 48_000)
    soundfile.write(path, noise, 16_000)
    raw = path.read_bytes()
    path.write_bytes(raw[: len(raw) // 2])
    signal, _ = audio.decode(path)
    assert signal.size > 16_000
    np.testing.assert_allclose(signal, noise[: signal.size], atol=1e-4)
    path.write_bytes(raw[:40_000] + bytes(500) + raw[40_500:])
    assert reason(path) == "undecodable"


def test_two_mp3_streams_joined_keep_their_pitch(tmp_path):
    parts = [
        encode(tmp_path / f"{r}.mp3", tone(rate=r), r, "mp3", "libmp3lame")
        for r in (48_000, 32_000)
    ]
    (tmp_path / "both.mp3").write_bytes(b"".join(part.read_bytes() for part in parts))
    signal, rate = audio.decode(tmp_path / "both.mp3")
    assert signal.size / rate == pytest.approx(2, abs=0.2)
    assert peak_hertz(signal[-rate // 2 :], rate) == pytest.approx(440, abs=4)


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        (np.zeros(0), "empty"),
        (np.zeros(8000), "silent"),
        (np.full(8000, 0.25), "silent"),
        (tone(seconds=0.19, rate=8000), "too_short"),
        (np.zeros(100), "too_short"),
        (np.r_[tone(rate=8000), np.nan], "undecodable"),
        (np.r_[tone(rate=8000), np.inf], "undecodable"),
        (np.zeros(601 * 8000), "too_long"),
    ],
)
def test_unusable_audio_has_a_reason(tmp_path, samples, expected):
    soundfile.write(tmp_path / "a.wav", samples, 8000, "FLOAT")
    assert reason(tmp_path / "a.wav") == expected


def test_what_is_not_audio(tmp_path):
    soundfile.write(tmp_path / "real.wav", tone(), 16_000)
    (tmp_path / "text.mp3").write_text("<html>Not found</html>\n" * 200)
    (tmp_path / "list.wav").write_text("ffconcat version 1.0\nfile real.wav\n")
    (tmp_path / "none.wav").touch()
    assert reason(tmp_path / "text.mp3") == reason(tmp_path / "list.wav") == "undecodable"
    assert reason(tmp_path / "none.wav") == "empty"
    assert reason(tmp_path / "absent.wav") == reason(tmp_path) == "missing"


def test_resampling_keeps_a_tone_and_drops_what_would_alias():
    kept = audio.resample(tone(1000, rate=48_000), 48_000, 22_050)
    np.testing.assert_allclose(kept[500:-500], tone(1000, rate=22_050)[500:-500], atol=1e-4)
    assert rms(audio.resample(tone(15_000, rate=48_000), 48_000, 22_050)[500:-500]) < 1e-4


@pytest.mark.parametrize("lead_in", [0, 2])
def test_the_gate_lowers_noise_by_12_db_and_keeps_a_burst(lead_in):
    rate, rng = 22_050, np.random.default_rng(0)
    signal = 0.001 * rng.standard_normal(5 * rate)
    signal[2 * rate : 3 * rate] += 0.2 * rng.standard_normal(rate)
    gated = audio.gate(np.r_[np.zeros(lead_in * rate), signal], rate)[lead_in * rate :]
    quiet, burst = slice(int(3.5 * rate), None), slice(2 * rate, 3 * rate)
    assert 20 * np.log10(rms(gated[quiet]) / rms(signal[quiet])) == pytest.approx(-12, abs=0.3)
    assert rms(gated[burst] - signal[burst]) < 0.01 * rms(signal[burst])


@pytest.mark.parametrize("level", [1e-6, 1.0])
def test_the_gate_leaves_digital_silence_silent(level):
    noise = level * np.random.default_rng(0).standard_normal(8000)
    signal = np.r_[noise, np.zeros(8000), noise]
    gated = audio.gate(signal, 8000, reduction_db=0)
    np.testing.assert_array_equal(np.sign(gated), np.sign(signal))


@pytest.mark.parametrize("size", [800, 2048, 30_001])
def test_a_gate_with_no_reduction_returns_its_input(size):
    signal = np.random.default_rng(0).standard_normal(size)
    np.testing.assert_allclose(audio.gate(signal, 8000, reduction_db=0), signal, atol=1e-10)


def test_the_gate_follows_a_signal_that_is_changed_in_place():
    signal = np.random.default_rng(0).standard_normal(8000)
    first = audio.gate(signal, 8000)
    expected = first.copy()
    first[:] = 0
    np.testing.assert_array_equal(audio.gate(signal, 8000), expected)
    signal *= 2
    np.testing.assert_allclose(audio.gate(signal, 8000), 2 * expected)


@pytest.mark.parametrize("bad", [[1.0], [[1.0, 2.0]], [0.0, np.nan]])
def test_what_is_not_a_signal(bad):
    with pytest.raises(CoughbookError, match="signal"):
        audio.as_signal(bad)


def test_the_loudest_stretch_is_found_whatever_the_offset():
    signal = np.full(1000, 0.9)
    signal[640:740] = 0.9 + 0.1 * (-1.0) ** np.arange(100)
    assert np.array_equal(audio.loudest(signal, 100), signal[640:740])
    assert np.array_equal(audio.loudest(signal, 2000), signal)


def test_z_normalising():
    assert audio.z_normalise([1, 1, 5, 5]).tolist() == [-1, -1, 1, 1]
    assert audio.z_normalise([0.1] * 7).tolist() == [0] * 7


def test_bursts_are_found_with_a_margin_and_joined_across_a_short_gap():
    signal = np.zeros(32_000)
    for start, level in ((0, 1), (8000, 0.5), (10_800, 1), (20_000, 0.01), (31_950, 1)):
        signal[start : start + 1600] = level * tone(seconds=0.1)[: 32_000 - start]
    spans = np.array([(span.start, span.stop) for span in audio.bursts(signal, 16_000)])
    assert spans == pytest.approx(np.array([(0, 3200), (6400, 14_000), (28_800, 32_000)]), abs=200)
    assert np.diff(spans).min() >= 3200


def test_a_tag_that_is_not_utf8_does_no_harm(tmp_path):
    path, signal = tmp_path / "tagged.wav", 0.5 * np.sin(np.arange(8000) / 5)
    with soundfile.SoundFile(path, "w", 8000, 1, "FLOAT") as file:
        file.title = "ano_nuevo"
        file.write(signal)
    assert b"ano_nuevo" in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(b"ano_nuevo", "año_nuevo".encode("latin-1")))
    np.testing.assert_allclose(audio.decode(path)[0], signal, atol=1e-6)


def test_decoding_leaves_no_filter_graph_for_a_rare_collection_to_find(tmp_path):
    """Each holds threads and buffers, and a worker collects so rarely that they took gigabytes."""
    soundfile.write(path := tmp_path / "a.flac", np.sin(np.arange(8000)) / 2, 8000)
    gc.collect()
    gc.disable()
    try:
        audio.decode(path)
        assert not [each for each in gc.get_objects() if type(each) is av.filter.Graph]
    finally:
        gc.enable()
