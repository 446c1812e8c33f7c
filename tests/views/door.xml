<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>// A door that shuts by itself.
chan press, shut;
int force;</declaration>
  <template>
    <name>Door</name>
    <declaration>clock x;</declaration>
    <location id="id0" x="0" y="0"><name x="-20" y="17">closed</name></location>
    <location id="id1" x="240" y="0" color="#ff0000">
      <name x="255" y="-17">open</name>
      <label kind="invariant" x="255" y="0">x &lt;= 4</label>
    </location>
    <location id="id2" x="120" y="100"><committed/></location>
    <branchpoint id="id3" x="240" y="100"/>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/><target ref="id1"/>
      <label kind="select" x="70" y="-120">k : int[0,2]</label>
      <label kind="synchronisation" x="70" y="-103">press?</label>
      <label kind="assignment" x="70" y="-86">x = 0,
force = k</label>
      <nail x="120" y="-50"/>
    </transition>
    <transition>
      <source ref="id1"/><target ref="id3"/>
      <label kind="guard" x="248" y="40">x &gt;= 2</label>
    </transition>
    <transition><source ref="id3"/><target ref="id2"/></transition>
    <transition>
      <source ref="id2"/><target ref="id0"/>
      <label kind="synchronisation" x="25" y="55">shut!</label>
    </transition>
  </template>
  <template>
    <name>User</name>
    <location id="id4" x="0" y="0"><name x="-15" y="17">here</name></location>
    <init ref="id4"/>
    <transition>
      <source ref="id4"/><target ref="id4"/>
      <label kind="synchronisation" x="-20" y="-70">press!</label>
      <nail x="-25" y="-50"/><nail x="25" y="-50"/>
    </transition>
    <transition>
      <source ref="id4"/><target ref="id4"/>
      <label kind="synchronisation" x="60" y="-8">shut?</label>
      <nail x="55" y="-20"/><nail x="55" y="20"/>
    </transition>
  </template>
  <system>system Door, User;</system>
  <queries>
    <query><formula></formula><comment>==== Safety: ====</comment></query>
    <query><formula>E&lt;&gt; Door.open</formula><comment>It can be &lt;b&gt;opened&lt;/b&gt;.</comment></query>
    <query><formula>A[] Door.ajar</formula><comment></comment></query>
    <query><formula></formula><comment>Liveness</comment></query>
    <query><formula>A&lt;&gt; Door.open</formula><comment></comment></query>
    <query><formula>Door.open --&gt; Door.closed</formula><comment>It shuts again.</comment></query>
  </queries>
</nta>
