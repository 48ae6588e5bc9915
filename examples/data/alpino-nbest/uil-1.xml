<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up data. -->
<alpino_ds version="1.3">
  <node rel="top" cat="top" begin="0" end="5" id="0">
    <node rel="--" cat="smain" begin="0" end="5" id="1">
      <node rel="su" cat="np" begin="0" end="2" id="2">
        <node rel="det" pos="det" begin="0" end="1" word="het" lemma="het" id="3"/>
        <node rel="hd" pos="noun" begin="1" end="2" word="meisje" lemma="meisje" id="4"/>
      </node>
      <node rel="hd" pos="verb" begin="2" end="3" word="ziet" lemma="zien" id="5"/>
      <node rel="obj1" cat="np" begin="3" end="5" id="6">
        <node rel="det" pos="det" begin="3" end="4" word="de" lemma="de" id="7"/>
        <node rel="hd" pos="noun" begin="4" end="5" word="uil" lemma="uil" id="8"/>
      </node>
    </node>
  </node>
  <sentence sentid="uil">het meisje ziet de uil</sentence>
  <comments>
    <comment>Q#uil|het meisje ziet de uil|1|1|-2.5</comment>
  </comments>
</alpino_ds>
