# The outputs that the CF standard name table has a name for, as
# tendency_of_atmosphere_mass_content_of_…_due_to_emission. NOx, SOx and TSP have none that fits.
CO: carbon_monoxide
CO2: carbon_dioxide
CH4: methane
N2O: nitrous_oxide
NO: nitrogen_monoxide
SO2: sulfur_dioxide
NH3: ammonia
NMVOC: nmvoc
PM10: pm10_dry_aerosol_particles
PM2.5: pm2p5_dry_aerosol_particles
BC: elemental_carbon_dry_aerosol_particles
C2H2: ethyne
C2H4: ethene
C2H6: ethane
C3H6: propene
C3H8: propane
