<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!-- `move` takes an a and a b, and its label has no bond. The a is bonded to the first b, so only
     the second can be chosen. The first then goes along as part of the molecule. -->
<mrpn>
  <places>
    <place><name>from</name><tokens>
      <token><id>i1</id><type>a</type></token><token><id>i2</id><type>b</type></token><token><id>i3</id><type>b</type></token>
    </tokens></place>
    <place><name>to</name><tokens/></place>
  </places>
  <transitions><transition><name>move</name></transition></transitions>
  <arrows>
    <arrow><source>from</source><destination>move</destination><label>
      <tokens><token><id>x</id><type>a</type></token><token><id>y</id><type>b</type></token></tokens>
      <bonds/>
    </label></arrow>
    <arrow><source>move</source><destination>to</destination><label>
      <tokens><token><id>x</id></token><token><id>y</id></token></tokens>
      <bonds/>
    </label></arrow>
  </arrows>
  <totalBonds><bond><token>i1</token><token>i2</token></bond></totalBonds>
</mrpn>
