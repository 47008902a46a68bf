export const PASSWORD = 'plum-kettle-47';

/** Written by Django 5.2, passlib, Werkzeug 3.1 and argon2-cffi 25.1, at low costs. */
export const CHEAP_HASHES = [
  [
    'Django pbkdf2_sha256',
    'pbkdf2_sha256$1000$Nygul4Iv1Oe1JREZboVc0F$2ha/hODef34dmdjp31p4UGM2P+bMiXXdH69XsYX8x44=',
  ],
  ['Django pbkdf2_sha1', 'pbkdf2_sha1$1000$G17WgZalgUzopZfBUY9g4i$2+JHW+2cKZPXG906zt+YSJXiNBY='],
  ['Django bcrypt', 'bcrypt$$2b$04$NnIVKqbZRllcmto5F9SBOOr9qbpMCWQI/K1sA4VnHGMX2T855ExUC'],
  [
    'Django bcrypt_sha256',
    'bcrypt_sha256$$2b$04$w0lB4lzenOaD6n.SIbQT9..CRKTif5VG5IsuPBNyazmVmT00g.Ewu',
  ],
  [
    'Django argon2',
    'argon2$argon2id$v=19$m=256,t=2,p=8$VXkwZGp6b2FUQ2h1N25sdkZsZ1JNeg$UyO6mryl/j++CbNwiIl34a/s7D6bomA7Rg+UujR6kl4',
  ],
  [
    'Django scrypt',
    'scrypt$256$u0mpKNdzqR1ycJ5kO1118o$8$5$7Xz4hZfX/mDE6hPiYzeWBCVX9W4XYMnBqA/JjV9QAO7KG6fRROlohb4NlMCv0sWj7wUja5yZDQ8RhCI2kfKgig==',
  ],
  ['passlib pbkdf2_sha1', '$pbkdf2$1000$A2AsJWSsFcL4nzPm3LvXeg$txFz20vJOYySzU0cfKRRp.GNJuQ'],
  [
    'passlib pbkdf2_sha256',
    '$pbkdf2-sha256$1000$cA5hbK31/l.L0dr7fy/lPA$1poI/GPyAcYAdA2BJb00nCcOxgnOCpMMUzw.wZPR/Eg',
  ],
  [
    'passlib pbkdf2_sha512',
    '$pbkdf2-sha512$1000$nzOGkDLG.B.jFML4f.89Jw$dCidAXpAWJebajZCYGwZ/5KZSeyyg6DSF8r3uvuCBD4vXpm.149ewj7Ii0.HzfqQYZNrPcu.3T8s2mZNHX1EQQ',
  ],
  ['passlib ldap_pbkdf2_sha1', '{PBKDF2}1000$vjfm3Lt3rhUiRCglJCSEkA$ACmUTsnz6VLjv7IK4.uUYZD.xhs'],
  [
    'passlib ldap_pbkdf2_sha256',
    '{PBKDF2-SHA256}1000$MiZkTGmN8f4fw7iXspZSCg$.j5cc14x5nhy0W12uGVWiRvlUL/VwEcQE/32mjYDr.I',
  ],
  [
    'passlib scrypt',
    '$scrypt$ln=8,r=8,p=1$ghAiREiJUSoFQMi513rvnQ$ZKok+Z4RVPKY4qUwkFfbNmVQgOjKEjI3DCm8q8FxlaE',
  ],
  [
    'passlib bcrypt_sha256',
    '$bcrypt-sha256$v=2,t=2b,r=4$HCwIZDgUUU4Aj0eFhw5MP.$LEXFioMsfcERGwKQZH.fcvybzCjtO.e',
  ],
  ['passlib bcrypt 2a', '$2a$04$2gZL/gkyOiHRKMsApnDz7exygryVZJsjEoaJ20e709COF4UrpLlTG'],
  ['passlib bcrypt 2y', '$2y$04$XV3TkEC3AE22GwLfeeykKudrqlX7U7Gza2O1.Y0YX7EtjNA9Z7y0u'],
  [
    'Werkzeug pbkdf2:sha256',
    'pbkdf2:sha256:1000$PiPbeETxW3r6960a$72abe5e02d36798e2da66a5377a471ba0fd702e83c761b83bd6e897525a02fbb',
  ],
  [
    'Werkzeug pbkdf2:sha512',
    'pbkdf2:sha512:1000$ceM1rDKpx5XfFgAd$d00b0def8f9e0ceb70a3621483aaa0ca52589a67d2a39576b36127b0ac9584ce74dc2b7dfbf833d93e56fb6c83869576462aef0ebf1bca6f5b88b0f015a0e667',
  ],
  [
    'Werkzeug scrypt',
    'scrypt:256:8:1$AGz4bjspqZajYCjy$473639dfd81ed790dabcc3e38638a0520c4bedd20201c7f84d281b73a09e51dde6e1ab395fb2ea406d1d0802699ac41b2274aa2bbb92bb01661bf60422c65094',
  ],
  [
    'argon2-cffi Argon2i',
    '$argon2i$v=19$m=64,t=2,p=2$awkOJ0YpXs7esxwqvKNA6Q$/jq0+ozQ5EL1c8IFmS+1sQ',
  ],
  [
    'argon2-cffi Argon2d',
    '$argon2d$v=19$m=64,t=2,p=2$6RPVEKlCXiQ2LDZP5lhzkQ$utemjjJbtpzYuw+oGhMRpg',
  ],
  [
    'argon2-cffi Argon2i, version 16',
    '$argon2i$v=16$m=64,t=2,p=2$nID+mVv2nGpjt5iJRgezdw$xqBrxZnPQCdwyuCz5GceVw',
  ],
];

/** At the costs that these products use by default. */
export const REAL_HASHES = [
  [
    'Django pbkdf2_sha256',
    'pbkdf2_sha256$1000000$uPZQUFpJysnEWEUpAFSPga$8DRULVubBPd4SXtsA9sRUPuSuHxoUS2fVEOdsn5R8pY=',
  ],
  ['Django bcrypt', 'bcrypt$$2b$12$9OBBEB4NSYd0lBEDcCjoZOmexypGudMDkD948B9aofhC9cqtbeYFW'],
  [
    "npm's argon2",
    '$argon2id$v=19$m=65536,p=4,t=3$JFvBEEJ/nU0lTDEUxDLXyQ$DvWiNNOtPEeCytTFISyZfHqMwVf75IxPeh7UJciAIPA',
  ],
  // Made with Python's hashlib, from Spring's parameters.
  [
    'Spring Security 5.8',
    '{pbkdf2@SpringSecurity_v5_8}d7ab91ecae42db2ba976cd70329fbd26f8d3f8182341d831025bc14b0213301a6d57587138f99614b526b84fcb12fbe8',
  ],
];

/** The examples that Spring Security, ASP.NET Core Identity and Firebase publish, with their passwords. */
export const PUBLISHED_HASHES = [
  [
    'Spring bcrypt',
    '{bcrypt}$2a$10$dXJ3SW6G7P50lGmMkkmwe.20cQQubK3.HZWzG3YB1tlRy.fqvM/BG',
    'password',
  ],
  [
    'Spring pbkdf2',
    '{pbkdf2}5d923b44a6d129f3ddf3e3c8d29412723dcbde72445e8ef6bf3b508fbf17fa4ed4d6b99ca763d8dc',
    'password',
  ],
  [
    'Spring scrypt',
    '{scrypt}$e0801$8bWJaSu2IKSn9Z9kM+TPXfOc/9bdYSrN1oD9qfVThWEwdRTnO7re7Ei+fUZRJ68k9lTyuTeUp4of4g24hHnazw==$OAOec05+bXxvuu/1qZ6NUR+xQYvYv7BeL1QxwRpY5Pc=',
    'password',
  ],
  [
    'ASP.NET Identity 2',
    'AAABAgMEBQYHCAkKCwwNDg+ukCEMDf0yyQ29NYubggHIVY0sdEUfdyeM+E1LtH1uJg==',
    'my password',
  ],
  [
    'ASP.NET Identity 3, SHA-1',
    'AQAAAAAAAAD6AAAAEAhftMyfTJylOlZT+eEotFXd1elee8ih5WsjXaR3PA9M',
    'my password',
  ],
  [
    'ASP.NET Identity 3, SHA-256',
    'AQAAAAEAA9CQAAAAIESkQuj2Du8Y+kbc5lcN/W/3NiAZFEm11P27nrSN5/tId+bR1SwV8CO1Jd72r4C08OLvplNlCDc3oQZ8efcW+jQ=',
    'my password',
  ],
  [
    'ASP.NET Identity 3, SHA-512',
    'AQAAAAIAAAAyAAAAEOMwvh3+FZxqkdMBz2ekgGhwQ4B6pZWND6zgESBuWiHw',
    'my password',
  ],
  [
    'Firebase',
    '$firescrypt$ln=14,r=8,p=1$42xEC+ixf3L2lw==$lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ==$Bw==$jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA==',
    'user1password',
  ],
];
