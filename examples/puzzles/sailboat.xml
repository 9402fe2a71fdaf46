<?xml version="1.0" encoding="UTF-8"?>
<puzzleset>
<puzzle type="grid" defaultcolor="black">
  <title>Sailboat</title>
  <color name="white" char=".">ffffff</color>
  <color name="black" char="X">000000</color>
  <color name="c2" char="b">2255dd</color>
  <color name="c3" char="o">ff8811</color>
  <color name="c4" char="r">dd2222</color>
  <color name="c5" char="y">ffdd22</color>
  <clues type="columns">
    <line><count color="c2">2</count></line>
    <line><count color="black">1</count><count color="c2">2</count></line>
    <line><count color="c3">1</count><count color="black">2</count><count color="c2">2</count></line>
    <line><count color="c3">2</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c3">3</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c3">4</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c3">5</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c4">2</count><count color="black">10</count><count color="c2">1</count></line>
    <line><count color="c4">2</count><count color="c4">5</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c4">1</count><count color="c4">4</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c4">3</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c4">2</count><count color="black">3</count><count color="c2">1</count></line>
    <line><count color="c5">2</count><count color="c4">1</count><count color="black">2</count><count color="c2">2</count></line>
    <line><count color="c5">3</count><count color="black">1</count><count color="c2">2</count></line>
    <line><count color="c5">3</count><count color="c2">2</count></line>
  </clues>
  <clues type="rows">
    <line><count color="c4">3</count><count color="c5">3</count></line>
    <line><count color="c4">2</count><count color="c5">3</count></line>
    <line><count color="black">1</count><count color="c5">2</count></line>
    <line><count color="c3">1</count><count color="black">1</count><count color="c4">1</count></line>
    <line><count color="c3">2</count><count color="black">1</count><count color="c4">2</count></line>
    <line><count color="c3">3</count><count color="black">1</count><count color="c4">3</count></line>
    <line><count color="c3">4</count><count color="black">1</count><count color="c4">4</count></line>
    <line><count color="c3">5</count><count color="black">1</count><count color="c4">5</count></line>
    <line><count color="black">1</count></line>
    <line><count color="black">13</count></line>
    <line><count color="black">11</count></line>
    <line><count color="c2">3</count><count color="black">9</count><count color="c2">3</count></line>
    <line><count color="c2">15</count></line>
  </clues>
  <solution type="goal"><image>
    |.......rrr..yyy|
    |.......rr...yyy|
    |.......X.....yy|
    |......oXr......|
    |.....ooXrr.....|
    |....oooXrrr....|
    |...ooooXrrrr...|
    |..oooooXrrrrr..|
    |.......X.......|
    |.XXXXXXXXXXXXX.|
    |..XXXXXXXXXXX..|
    |bbbXXXXXXXXXbbb|
    |bbbbbbbbbbbbbbb|
  </image></solution>
  <note>License: MIT</note>
</puzzle>
</puzzleset>
