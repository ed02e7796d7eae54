// What Intl does not know about countries.

/** ISO 3166's three-letter codes, with the two-letter code where that is not their start. */
export const ALPHA_3 = `
  ABW:AW AFG AGO:AO AIA ALA:AX ALB AND:AD ARE:AE ARG ARM:AM ASM ATA:AQ ATF:TF ATG:AG AUS AUT:AT
  AZE BDI:BI BEL BEN:BJ BES:BQ BFA BGD:BD BGR BHR BHS:BS BIH:BA BLM BLR:BY BLZ:BZ BMU BOL BRA
  BRB:BB BRN:BN BTN BVT BWA CAF:CF CAN CCK CHE CHL:CL CHN:CN CIV CMR COD:CD COG:CG COK:CK COL
  COM:KM CPV:CV CRI CUB CUW:CW CXR CYM:KY CYP CZE DEU DJI DMA DNK:DK DOM DZA ECU EGY ERI ESH:EH
  ESP EST:EE ETH FIN FJI FLK:FK FRA FRO:FO FSM:FM GAB GBR GEO GGY GHA GIB GIN:GN GLP:GP GMB GNB:GW
  GNQ:GQ GRC GRD:GD GRL:GL GTM GUF:GF GUM GUY:GY HKG HMD HND HRV HTI HUN IDN IMN IND IOT IRL:IE
  IRN IRQ:IQ ISL ISR:IL ITA JAM:JM JEY JOR JPN KAZ:KZ KEN KGZ KHM KIR KNA KOR:KR KWT LAO LBN
  LBR:LR LBY:LY LCA LIE LKA LSO LTU LUX LVA MAC:MO MAF:MF MAR MCO MDA MDG:MG MDV:MV MEX:MX MHL MKD
  MLI MLT:MT MMR MNE:ME MNG MNP:MP MOZ:MZ MRT MSR MTQ:MQ MUS MWI MYS MYT:YT NAM NCL NER NFK NGA
  NIC NIU:NU NLD NOR NPL NRU NZL OMN PAK:PK PAN PCN:PN PER PHL PLW:PW PNG:PG POL:PL PRI PRK:KP
  PRT:PT PRY:PY PSE PYF:PF QAT REU ROU RUS RWA SAU SDN SEN:SN SGP SGS:GS SHN SJM SLB:SB SLE SLV:SV
  SMR SOM SPM:PM SRB:RS SSD STP SUR:SR SVK:SK SVN:SI SWE:SE SWZ:SZ SXM SYC:SC SYR TCA TCD:TD TGO
  THA TJK TKL TKM:TM TLS TON TTO TUN:TN TUR:TR TUV:TV TWN TZA UGA UKR:UA UMI URY:UY USA UZB VAT
  VCT VEN VGB VIR VNM VUT WLF:WF WSM YEM ZAF ZMB ZWE XKX`;

/** English names in common use. A name under two countries is refused as either. */
export const OTHER_NAMES = {
  AE: 'UAE',
  BN: 'Brunei Darussalam',
  CD: 'Congo|Democratic Republic of the Congo|DR Congo|DRC',
  CG: 'Congo|Republic of the Congo',
  CI: 'Ivory Coast',
  CN: "People's Republic of China|Mainland China",
  CV: 'Cabo Verde',
  CZ: 'Czech Republic',
  GB: 'Great Britain|Britain|England|Scotland|Wales|Northern Ireland',
  IE: 'Republic of Ireland',
  KP: 'Korea',
  KR: 'Korea|Republic of Korea|Korea, Republic of|Korea, South',
  MM: 'Myanmar|Burma',
  MO: 'Macau',
  NL: 'Holland',
  RU: 'Russian Federation',
  SA: 'KSA',
  SZ: 'Swaziland',
  TL: 'East Timor',
  TR: 'Turkey',
  US: 'United States of America',
};
