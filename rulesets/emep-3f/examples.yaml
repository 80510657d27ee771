# yaml-language-server: $schema=../../schemas/ruleset-part.schema.json
format: 1
part_of: emep-3f

examples:
  - method: tier1
    given: {area: 1000 ha, crop: wheat}
    expect: {residue_burnt: 3580200 kg, CO: 238799.34 kg, Cd: 3.150576 kg, PCDD/F: 1.7901e-6 kg, HCB: NE}
    warns: [default-used]
    source: guidebook eq. 2 and Table 3-1
  - method: tier1
    given: {area: 1000 ha, crop: wheat, compacted: true}
    expect: {PCDD/F: 1.07406e-4 kg}
    source: guidebook Table 3-1, note
  - title: The form of IPCC (2006) needs no crop when the combustion factor is given
    method: tier1
    given: {area_burnt: 100 ha, fuel_mass: 4 t/ha, combustion_factor: 0.9}
    expect: {residue_burnt: 360 t, CO: 24012 kg}
    warns: []
    source: guidebook section 3.2.1 and Table 3-1
  - title: The area is always that of the crop, of which a share is burnt
    method: tier1
    given: {area: 1000 ha, share_burnt: 0.05, fuel_mass: 4 t/ha, crop: wheat}
    expect: {residue_burnt: 180 t}
    warns: []
    source: guidebook section 3.2.1
  - method: tier2
    given: {area: 1000 ha, crop: maize}
    expect: {residue_burnt: 8024000 kg, CO: 311331.2 kg, PCDD/F: NE}
    source: guidebook eq. 2 and Table 3-5
  - method: tier2
    given: {production: 5000 t, crop: barley, share_burnt: 0.1}
    expect: {residue_burnt: 459000 kg, NMVOC: 5370.3 kg, As: NE}
    warns: [doubtful-factor]
    source: guidebook eq. 2 and Table 3-4
  - title: A crop with no table takes the Tier 1 factors
    method: tier2
    given: {residue_burnt: 1000 t, crop: rye}
    expect: {CO: 66700 kg, PCDD/F: 0.5 mg}
    source: guidebook Table 3-1
  - title: Tier 1 fills what Tier 2 leaves out
    method: auto
    given: {residue_burnt: 1000 t, crop: barley, key_category: true}
    expect: {CO: 98700 kg, As: 6.4 g, PCDD/F: 0.5 mg}
    warns: [doubtful-factor]
    source: guidebook Tables 3-1 and 3-4
  - title: A key category that falls to Tier 1
    method: auto
    given: {residue_burnt: 1000 t, crop: oats, key_category: true}
    expect: {CO: 66700 kg}
    warns: [key-category-tier1]
    source: guidebook section 3.1 and Table 3-1
