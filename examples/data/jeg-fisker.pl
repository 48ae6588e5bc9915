% -*- coding: utf-8 -*-
% Made-up data in the layout of an XLE export. No parser wrote it.
% "I am fishing" (A1, which is selected), or "I, a fisherman" (A2).

fstructure('Jeg fisker.',
	% Properties:
	[
	'statistics'('2 solutions'),
	'rootcategory'('ROOT')
	],
	% Choices:
	[
	choice([A1,A2], 1)
	],
	% Equivalences:
	[
	select(A1, 1)
	],
	% Constraints:
	[
	cf(A1,eq(attr(var(0),'PRED'),semform('fiske',2,[var(1)],[]))),
	cf(A1,eq(attr(var(0),'SUBJ'),var(1))),
	cf(A1,eq(attr(var(0),'TENSE'),'pres')),
	cf(A2,eq(var(0),var(1))),
	cf(1,eq(attr(var(1),'PRED'),semform('jeg',1,[],[]))),
	cf(A2,eq(attr(var(1),'APP'),var(2))),
	cf(A2,eq(attr(var(2),'PRED'),semform('fisker',3,[],[]))),
	cf(A2,eq(attr(var(2),'NUM'),'sg'))
	],
	% C-Structure:
	[
	cf(A1,subtree(90,'ROOT',89,5)),
	cf(A1,subtree(89,'ROOT',-,88)),
	cf(A1,subtree(88,'IP',87,32)),
	cf(A1,subtree(87,'IP',-,4)),
	cf(A2,subtree(90,'ROOT',86,5)),
	cf(A2,subtree(86,'ROOT',-,85)),
	cf(A2,subtree(85,'PRONP',84,64)),
	cf(A2,subtree(84,'PRONP',-,4)),
	cf(1,subtree(4,'PRON',-,1)),
	cf(1,terminal(1,'jeg',[1])),
	cf(A1,subtree(32,'Vfin',31,22)),
	cf(A1,subtree(31,'Vfin',30,21)),
	cf(A1,subtree(30,'Vfin',-,20)),
	cf(A1,subtree(20,'V_BASE',-,10)),
	cf(A1,subtree(21,'V_SUFF_BASE',-,11)),
	cf(A1,subtree(22,'V_SUFF_BASE',-,12)),
	cf(A1,terminal(10,'fiske',[2])),
	cf(A1,terminal(11,'+Verb',[2])),
	cf(A1,terminal(12,'+Pres',[2])),
	cf(A2,subtree(64,'N',63,54)),
	cf(A2,subtree(63,'N',62,53)),
	cf(A2,subtree(62,'N',61,52)),
	cf(A2,subtree(61,'N',60,51)),
	cf(A2,subtree(60,'N',-,50)),
	cf(A2,subtree(50,'N_BASE',-,40)),
	cf(A2,subtree(51,'N_SUFF_BASE',-,41)),
	cf(A2,subtree(52,'N_SUFF_BASE',-,42)),
	cf(A2,subtree(53,'N_SUFF_BASE',-,43)),
	cf(A2,subtree(54,'N_SUFF_BASE',-,44)),
	cf(A2,terminal(40,'fisker',[2])),
	cf(A2,terminal(41,'+Noun',[2])),
	cf(A2,terminal(42,'+Masc',[2])),
	cf(A2,terminal(43,'+Indef',[2])),
	cf(A2,terminal(44,'+Sg',[2])),
	cf(1,subtree(5,'PERIOD',-,3)),
	cf(1,terminal(3,'.',[3])),
	cf(1,semform_data(1,4,1,4)),
	cf(A1,semform_data(2,20,5,11)),
	cf(A2,semform_data(3,50,5,11)),
	cf(1,surfaceform(1,'jeg',1,4)),
	cf(1,surfaceform(2,'fisker',5,11)),
	cf(1,surfaceform(3,'.',11,12))
	]).
