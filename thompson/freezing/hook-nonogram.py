"""PyInstaller cannot see what a compiled module imports, nor what is imported by name."""

from thompson.freezing.contents import contents_of

hiddenimports, datas = contents_of("nonogram")
