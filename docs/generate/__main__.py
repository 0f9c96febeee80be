"""Writes the parameter tables, the sketches, the gallery and the JSON Schema."""

from argparse import ArgumentParser

from docs.generate.gallery import draw_pictures
from docs.generate.pages import sketch_file
from docs.generate.sketches import drawings
from docs.generate.texts import texts


def main() -> None:
    parser = ArgumentParser("python -m docs.generate", description=__doc__)
    parser.add_argument("--pictures", action="store_true", help="Also draw the gallery's pictures anew.")
    options = parser.parse_args()
    sketches = {sketch_file(name): drawing.svg() for name, drawing in drawings().items()}
    for file, text in (texts() | sketches).items():
        file.write_text(text, "utf-8", newline="\n")
    draw_pictures(again=options.pictures)


if __name__ == "__main__":
    main()
