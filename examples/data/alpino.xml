<?xml version="1.0" encoding="UTF-8"?>
<!-- Made-up data. -->
<treebank>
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
    <sentence sentid="1">het meisje ziet de uil</sentence>
  </alpino_ds>
  <alpino_ds version="1.3">
    <node rel="top" cat="top" begin="0" end="4" id="0">
      <node rel="--" cat="smain" begin="0" end="4" id="1">
        <node rel="hd" pos="verb" begin="1" end="2" word="wil" lemma="willen" id="2"/>
        <node rel="su" pos="pron" begin="2" end="3" word="zij" lemma="zij" index="1" id="3"/>
        <node rel="vc" cat="inf" begin="0" end="4" id="4">
          <node rel="obj1" pos="noun" begin="0" end="1" word="uilen" lemma="uil" id="5"/>
          <node rel="su" index="1" begin="2" end="3" id="6"/>
          <node rel="hd" pos="verb" begin="3" end="4" word="zien" lemma="zien" id="7"/>
        </node>
      </node>
    </node>
    <sentence sentid="2">uilen wil zij zien</sentence>
  </alpino_ds>
</treebank>
