import { describe, expect, it } from 'vitest';
import { statedStock } from '../../postprocessors/sinumerik/language/stated-stock.ts';
import { textSource } from '../../src/gcode/source.ts';
import { programFiles, unrolled } from '../support/unrolled.ts';

const sinumerik = unrolled.bind(null, 'sinumerik');

it.each([
  ['1+2*(3-1)', '5'],
  ['3/4', '0.75'],
  ['7 DIV 2+7 MOD 4', '6'],
  ['1.5EX2', '150'],
  ['SIN(30)+POT(3)+SQRT(4)', '11.5'],
  ['ATAN2(1,-1)', '135'],
  ['TRUNC(0.3/0.1)+ROUND(2.5)+ROUNDUP(0.2)', '7'],
  ['MINVAL(1,2)+MAXVAL(1,2)+BOUND(0,5,9)', '8'],
  ['0.1+0.2==0.3', '1'],
  ['(1<2) AND NOT (2<>2)', '1'],
  ['2 AND 3==1', '1'],
  ["'H0C' B_AND 'B1010' B_OR 1", '9'],
  ['STRLEN("AB"<<12)+NUMBER(SUBSTR("A25B",1,2))', '29'],
  ['$PI', '3.141593'],
])('%s is %s', (expression, value) => {
  expect(sinumerik(`X=${expression}`)).toMatchObject({ sent: `X=${value}`, errors: [] });
});

it.each([
  'G2 X=AC(5) Y=IC(-1) CR=3 TURN=2',
  'N10 MCALL CYCLE81(5, -1, 5, -17.262, , 0)',
  'T="Mill 6" D1',
  'G0 SUPA Z0 D0',
  'N5G1X10CR=2',
  'CYCLE832(0.01,_FINISH,1)',
  'MSG ("IF: GOTOF (end)")',
  'TRANS',
  'N9 M30',
])('%s is sent as it is, without a word', (text) => {
  expect(sinumerik(text)).toMatchObject({ sent: text, errors: [], warnings: [] });
});

it.each([
  ['assignments in order', 'R1=2 R[R1]=5 X=R2 R2=6 Y=AC(R2/4)', 'X=5 Y=AC(1.5)'],
  [
    'arguments',
    'R1=3|MCALL CYCLE81(R1,0,,-R1,)|M=R1 D=R1|TRANS X=R1',
    'MCALL CYCLE81(3,0,,-3,)|M3 D3|TRANS X=3',
  ],
  [
    'types',
    'DEF INT II=2.5, I|DEF BOOL ON=7|DEF STRING[9] TN="Mill"|I=4|T=TN<<II X=ON Y=I',
    'T="Mill3" X=1 Y=4',
  ],
  [
    'arrays',
    'DEF REAL AA[2,2]=SET(1,,3,4), BB[3]=REP(7)|BB[1]=SET(8,9)|X=AA[1,0] Y=AA[0,1] Z=BB[0]+BB[2]',
    'X=3 Y=0 Z=16',
  ],
  ['labels', 'R1=0|N5 TOP: R1=R1+1|X=R1|IF R1<2 GOTOB top|GOTOF N20|Y1|N20 Z1', 'X=1|X=2|N20 Z1'],
  ['computed targets', 'R1=2|X1 GOTO "AT"<<R1|AT1: Y1|AT2: Y2|GOTOC NONE|Z1', 'X1|Y2|Z1'],
  ['IF', 'IF 0|IF 1|X1|ELSE|X2|ENDIF|ELSE|IF 1 GOTOF ON|X3|ON: X4|ENDIF', 'X4'],
  ['FOR', 'FOR R1=1 TO 2|FOR R2=R1 TO 1|Y=R2|ENDFOR|X=R1|ENDFOR', 'Y=1|X=1|X=2'],
  ['LOOP', 'R1=0|LOOP|R1=R1+1|IF R1>2 GOTOF OUT|X=R1|ENDLOOP|OUT:', 'X=1|X=2'],
  ['UNTIL', 'R1=0|REPEAT|R1=R1+1|X=R1|UNTIL R1==2', 'X=1|X=2'],
  ['CASE', 'R1=-2|CASE(R1) OF 1 GOTOF AA -2 GOTOF BB DEFAULT GOTOF CC|AA: X1|BB: X2|CC: X3', 'X2|X3'],
  ['REPEAT to its own line', 'AA: X1|Y1|REPEAT AA P=2|Z1', 'X1|Y1|X1|Y1|X1|Y1|Z1'],
  ['REPEAT between labels', 'AA: X1|BB: Y1|Z1|REPEAT AA BB|REPEATB BB P2', 'X1|Y1|Z1|X1|Y1|Y1|Y1'],
  ['REPEAT to ENDLABEL', 'REPEAT AA|M30|AA: X1|ENDLABEL: Y1|Z1', 'X1|Y1|M30'],
  ['a tape of programs', '%_N_TOP_MPF|RING P2|M30|%_N_RING_SPF|X1|M17', 'X1|X1|M30'],
  ['M17 in a main program', 'X1|M17|Y1', 'X1|M30'],
])('the language has %s', (_what, program, sent) => {
  expect(sinumerik(program)).toMatchObject({ sent, errors: [] });
});

describe('subprograms', () => {
  const BESIDE = {
    'l10.spf': 'X1|M17',
    'Ring.SPF': '%_N_RING_SPF|;$PATH=/_N_SPF_DIR|Y1|M30',
    'STEP.SPF':
      'PROC STEP(REAL BY, VAR REAL SUM, INT TIMES=2)|DEF REAL OWN|OWN=BY*TIMES|SUM=SUM+OWN|Z=SUM|RET',
    'TIDY.SPF': 'PROC TIDY SAVE|G91 G18|ATRANS X5|RET',
    'SHARP.SPF': 'PROC SHARP SAVE|G60 G451|RET',
    'BAD.SPF': 'X1|GOTOB NONE|M17',
    'trans.spf': 'Z-99|M17',
  };
  const run = (program: string) => sinumerik(programFiles({ 'main.mpf': program, ...BESIDE }));

  it.each([
    ['L10|N5 L10 P2|Z1 L10', 'X1|X1|X1|Z1|X1'],
    ['ring|EXTCALL("/card/../RING.SPF")|CALL "_N_RING_SPF"|M30', 'Y1|Y1|Y1|M30'],
    ['EXTERN STEP(REAL,VAR REAL,INT)|DEF REAL OWN=1|STEP(2,OWN)|STEP(1,OWN,3) P2|X=OWN', 'Z=5|Z=8|Z=11|X=11'],
    ['MCALL RING|X5|M8|X6|MCALL|X7', 'MCALL|X5|Y1|M8|X6|Y1|MCALL|X7'],
    ['TRANS Y1|TIDY', 'TRANS Y1|G91 G18|ATRANS X5|G17 G90|TRANS|TRANS Y1'],
    ['G645|SHARP', 'G645|G60 G451|G645 G450'],
    ['G451|SHARP', 'G451|G60 G451'],
    ['TRANS', 'TRANS'],
  ])('%s gives %s', (program, sent) => {
    expect(run(program)).toMatchObject({ sent, errors: [] });
  });

  it.each([
    ['BAD', /^BAD.SPF:2 there is no label NONE before/],
    ['L010', /^1 there is no subprogram L010.SPF/],
    ['EXTERN GONE(INT)|GONE(1)', /^2 there is no subprogram GONE.SPF/],
    ['RING(1)', /^1 RING has no PROC line/],
    ['STEP(1,2)', /^STEP.SPF:1 the call must give a REAL variable for VAR SUM/],
  ])('%s is an error', (program, error) => {
    expect(run(program).errors).toEqual([expect.stringMatching(error)]);
  });
});

it('block skip follows the setting', () => {
  expect(sinumerik('/X1|/1 N5 Y1|Z1').sent).toBe('X1|N5 Y1|Z1');
  expect(sinumerik('/X1|/1 N5 Y1|Z1', { blockSkip: true }).sent).toBe('Z1');
});

it.each([
  ['X=R5', 'X=R5', /^1 .*R5, which only the control knows/],
  ['X=DEPTH', 'X=DEPTH', /^1 .*DEPTH \(no DEF declares it\)/],
  ['R1=2|$P_UIFR[1,X,TR]=R1', 'R1=2|$P_UIFR[1,X,TR]=R1', /^2 setting the system variable \$P_UIFR/],
  ['IF $AC_MEA[1]==0 GOTOF OUT|X1|OUT:', 'M30', /^1 .*\$AC_MEA.*no further/],
  ['WHILE 1|X1', 'M30', /^1 no ENDWHILE/],
  ['AA: X1|GOTOF AA', 'X1|M30', /^2 there is no label AA after/],
  ['DEF INT AA[2]|X=AA[2]', 'X=AA[2]', /^2 AA\[2\] is outside the array/],
  ['DEF REAL AA[9999,9999]', 'M30', /^1 an array has from 1 to 100,000/],
  ['DEF STRING[2] AA="ABC"', 'DEF STRING[2] AA="ABC"', /^1 "ABC" is too long/],
  ['X=(1', 'X=(1', /^1 expected "\)"/],
])('%s is sent as %s, with an error', (program, sent, error) => {
  expect(sinumerik(program)).toMatchObject({ sent, errors: [expect.stringMatching(error)] });
});

it('a measuring program keeps what the control must do', () => {
  const { sent, errors } = sinumerik(
    'DEF INT ERR|DEF REAL ZZ, BALL=1|BALL=-2|MEAS=1 G1 Z=BALL|ZZ=$AA_MW[Z]-BALL|WRITE(ERR,"LOG",<<ZZ)',
  );
  expect(sent).toBe('DEF INT ERR|DEF REAL ZZ, BALL=1|MEAS=1 G1 Z=-2|ZZ=$AA_MW[Z]-(-2)|WRITE(ERR,"LOG",<<ZZ)');
  expect(errors.map((error) => Number.parseInt(error, 10))).toEqual([1, 2, 5, 6]);
});

it.each([
  ['WORKPIECE(,"",,"BOX",112,0,-51,,50,25,-50,-25)', { box: { min: [-50, -25, -51], max: [50, 25, 0] } }],
  ['N5 WORKPIECE(,"a,b",,"BOX",0,2,-30,-80,-2,-3,84,70)', { box: { min: [-2, -3, -28], max: [82, 67, 2] } }],
  ['WORKPIECE(,,,"RECTANGLE",64,1,-20,-80,150,100)', { box: { min: [-75, -50, -20], max: [75, 50, 1] } }],
  [
    'R1=2|workpiece(,,,"CYLINDER",0,0,-1,,R1)|G700|X1',
    { cylinder: { base: [0, 0, -25.4], diameter: 50.8, height: 25.4 } },
  ],
  ['WORKPIECE(,,,"BOX",112,0,0,,0,0,1,1)', undefined],
  ['WORKPIECE(,,,"N_CORNER",0,0,-9,,6,20)', undefined],
  [';WORKPIECE(,,,"CYLINDER",0,0,-1,,2)', undefined],
])('%s states its stock', (program, stock) => {
  expect(statedStock(textSource(program.replaceAll('|', '\n')))).toEqual(stock);
});
