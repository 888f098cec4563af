<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="urn:express:yard_v2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <header>
    <name>yard.xml</name>
    <author>Surveyor</author>
  </header>
  <crew id="i4">
    <members>
      <thing id="i1" name="Crème &amp; 'pot'" size="1.5"/>
      <tool href="#saw" xsi:nil="true"/>
    </members>
    <spare name="Crate">
      <notes><note id="i5"/></notes>
    </spare>
  </crew>
  <tool id="saw" name="Saw" serial="11"/>
  <note id="i6"><about><span-wrapper>2.5e-1</span-wrapper></about></note>
  <sample id="i8" whole="-3" amount="2" flag="1" maybe="unknown" title="" reach="1" shade="red" run="4 5" tags="a a">
    <bits extraBits="5">A0</bits>
    <grid arraySize="2 1"><double-wrapper>1</double-wrapper><double-wrapper>2</double-wrapper></grid>
    <gaps><long-wrapper pos="3">3</long-wrapper><long-wrapper pos="1">1</long-wrapper></gaps>
  </sample>
  <complexEntity id="i9" entities="base left right">
    <rows><tool ref="saw" pos="0 0"/><thing ref="i1" pos="1 0"/></rows>
  </complexEntity>
</model>
