% A sewing line, with a share of time in whole percents for each pair of a worker and a task.
%
% `linewright export FILE --to minizinc` writes this model with its data.
% Workers, tasks and types of machine count from 0.

% ---- Parameters

array[int] of int: worker;                 % by pair
array[int] of int: task;                   % its place in the list
array[int] of int: machine;                % -1: it needs none
array[int] of bool: is_new;
array[int] of int: speed;                  % what one percent adds to the task's rate
array[int] of int: machines;               % by type: how many there are
int: max_tasks;
int: max_types;
int: max_span;
int: least_rate;
int: most_rate;
array[1..3] of int: most;                  % the workers, changes and assignments allowed
0..3: objective;                           % one of those counts, or else the rate
array[1..1] of int: weight;
array[1..1] of int: limit;

set of int: PAIR = index_set(worker);
set of int: WORKER = array2set(worker);
set of int: TASK = array2set(task);
set of int: TYPE = 0..length(machines) - 1;
function set of int: of_worker(int: w) = {p | p in PAIR where worker[p] = w};
function set of int: of_task(int: t) = {p | p in PAIR where task[p] = t};

% ---- Decisions

array[PAIR] of var 0..100: share :: add_to_output;
array[PAIR] of var bool: does = [share[p] > 0 | p in PAIR];
var least_rate..most_rate: rate;

function var bool: holds(int: w, int: m) = exists(p in of_worker(w) where machine[p] = m)(does[p]);

% ---- Rules

% Every task keeps the line's rate.
constraint forall(t in TASK)(sum(p in of_task(t))(speed[p] * share[p]) >= rate);

% A worker has only so much time, so many tasks and so many types of machine.
constraint forall(w in WORKER)(
  sum(p in of_worker(w))(share[p]) <= 100 /\
  sum(p in of_worker(w))(does[p]) <= max_tasks /\
  sum(m in TYPE)(holds(w, m)) <= max_types);

% A worker's tasks are near each other in the list.
constraint forall(w in WORKER, p, q in of_worker(w) where task[q] > task[p] + max_span)(
  not (does[p] /\ does[q]));

% Each worker holds a machine of each type that they use.
constraint forall(m in TYPE)(sum(w in WORKER)(holds(w, m)) <= machines[m + 1]);

% Dominance: a larger share would only raise the task above the highest rate, and a worker who may
% have only one task has no reason to hold back.
constraint forall(p in PAIR)(let { int: enough = min(100, (most_rate + speed[p] - 1) div speed[p]) } in
  if max_tasks = 1 then share[p] in {0, enough} else share[p] <= enough endif);

% ---- Objectives

array[1..3] of var int: counts = [
  sum(w in WORKER)(exists(p in of_worker(w))(does[p])),
  sum(p in PAIR where is_new[p])(does[p]),
  sum(does)];
constraint forall(i in 1..3)(counts[i] <= most[i]);

array[1..1] of var int: objectives :: add_to_output =
  [if objective = 3 then -rate else counts[objective + 1] endif];
constraint objectives[1] <= limit[1];

% ---- Search: who does what, then the highest rate, and then shares that keep it.

solve :: seq_search([
    bool_search(does, dom_w_deg, if objective = 3 then indomain_max else indomain_min endif),
    int_search([rate], input_order, indomain_reverse_split),
    int_search(share, dom_w_deg, indomain_reverse_split)])
  minimize weight[1] * objectives[1];
