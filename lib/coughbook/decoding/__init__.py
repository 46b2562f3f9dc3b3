"""From the bytes of a sound file to samples. `coughbook.audio.decode` is the way in."""
