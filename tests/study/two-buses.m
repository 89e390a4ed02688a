function mpc = two_buses
% A cheap unit feeds 100 MW of load over two lines of 60 MW each; a dear unit stands at the load.
% By hand, in $/h: 1000 with no security, 1800 preventive, and 1400 corrective with 20 MW of redispatch.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1	3	0	0	0	0	1	1	0	220	1	1.1	0.9;
	2	2	100	10	0	0	2	1	0	220	1	1.1	0.9;
];
mpc.gen = [
	1	70	0	100	-100	1	100	1	200	0;
	2	30	0	100	-100	1	100	1	200	0;
];
mpc.branch = [
	1	2	0	0.1	0	60	60	60	0	0	1	-360	360;
	1	2	0	0.1	0	60	60	60	0	0	1	-360	360;
];
mpc.gencost = [
	2	0	0	2	10	0;
	2	0	0	2	30	0;
];
mpc.bus_name = {'Hill'; 'Zürich'};
