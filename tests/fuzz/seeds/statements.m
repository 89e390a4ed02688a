define_constants;
[~, ~, REF] = idx_bus;
mpc = struct();
mpc.baseMVA = 50/3;
mpc.bus = [(1:2)' [REF; 1] zeros(2, 4) ones(2, 7)];
mpc.gen = [1 0 0 Inf -Inf 1 100 1 9 0];
mpc.branch = [1 2 0 .1e1 0 0 0 0 0 0 1; 2 1 0 sqrt(2)^-2 0 0 0 0 0 0 1];
%{
A block comment.
%}
if size(mpc.bus, 1) > 2 || ~true, for i = 1:2, x = {'a'}'; end
elseif pi, k = find(isinf(mpc.gen(:, QMAX))); mpc.gen(k, [QMIN, ...
    QMAX]) = max([-1 1] .* sum(k), 0);
else, return
end
mpc.branch(end, :) = [];
mpc.bus_name = ['ab' 'c'; "def"];
