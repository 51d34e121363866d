<!-- Five talks in a morning. Unsatisfiable: the why option finds the four wishes that clash. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="intro"> 9..12 </var>
    <var id="logic"> 9..12 </var>
    <var id="search"> 9..12 </var>
    <var id="demo"> 9..12 </var>
    <var id="panel"> 9..12 </var>
  </variables>
  <constraints>
    <intension id="introFirst"> lt(intro,logic) </intension>
    <intension id="sharedRoom"> ne(logic,panel) </intension>
    <intension id="logicBeforeSearch"> lt(logic,search) </intension>
    <intension id="latePanel"> ge(panel,11) </intension>
    <intension id="demoAfterSearch"> gt(demo,search) </intension>
    <intension id="sameSpeaker"> ne(intro,panel) </intension>
    <intension id="demoBeforeNoon"> lt(demo,12) </intension>
  </constraints>
</instance>
