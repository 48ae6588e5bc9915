% -*- coding: utf-8 -*-
% Made-up data in the layout of an XLE export. No parser wrote it.
% "We eat every hour": the hour is what is eaten (A1), or when (A2).

fstructure('Vi spiser hver time.',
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
	],
	% Constraints:
	[
	cf(1,eq(attr(var(0),'PRED'),var(6))),
	cf(A1,eq(var(6),semform('spise',2,[var(1),var(2)],[]))),
	cf(A2,eq(var(6),semform('spise',2,[var(1)],[]))),
	cf(1,eq(attr(var(0),'SUBJ'),var(1))),
	cf(1,eq(attr(var(0),'TOPIC'),var(1))),
	cf(A1,eq(attr(var(0),'OBJ'),var(2))),
	cf(A2,eq(attr(var(0),'ADJUNCT'),var(5))),
	cf(A2,in_set(var(2),var(5))),
	cf(1,eq(attr(var(1),'PRED'),semform('vi',1,[],[]))),
	cf(1,eq(attr(var(1),'PRON-TYPE'),'pers')),
	cf(1,eq(attr(var(2),'PRED'),semform('time',4,[],[]))),
	cf(1,eq(attr(var(2),'SPEC'),var(3))),
	cf(1,eq(attr(var(3),'QUANT'),var(4))),
	cf(1,eq(attr(var(4),'PRED'),semform('hver',3,[],[])))
	],
	% C-Structure:
	[
	cf(1,subtree(30,'ROOT',29,15)),
	cf(1,subtree(29,'ROOT',-,28)),
	cf(1,subtree(28,'IP',27,26)),
	cf(1,subtree(27,'IP',-,11)),
	cf(1,subtree(26,'I\'',25,24)),
	cf(1,subtree(25,'I\'',-,12)),
	cf(1,subtree(24,'QP',23,14)),
	cf(1,subtree(23,'QP',-,13)),
	cf(1,subtree(11,'PRON',-,1)),
	cf(1,subtree(12,'Vfin',-,2)),
	cf(1,subtree(13,'Q',-,3)),
	cf(1,subtree(14,'N',-,4)),
	cf(1,subtree(15,'PERIOD',-,5)),
	cf(1,terminal(1,'vi',[1])),
	cf(1,terminal(2,'spiser',[2])),
	cf(1,terminal(3,'hver',[3])),
	cf(1,terminal(4,'time',[4])),
	cf(1,terminal(5,'.',[5])),
	cf(1,semform_data(1,11,1,3)),
	cf(1,semform_data(2,12,4,10)),
	cf(1,semform_data(3,13,11,15)),
	cf(1,semform_data(4,14,16,20)),
	cf(1,surfaceform(1,'vi',1,3)),
	cf(1,surfaceform(2,'spiser',4,10)),
	cf(1,surfaceform(3,'hver',11,15)),
	cf(1,surfaceform(4,'time',16,20)),
	cf(1,surfaceform(5,'.',20,21))
	]).
