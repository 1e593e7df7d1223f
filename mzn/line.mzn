% A one-sided assembly line with setups, parallel stations, equipment, wages and zoning, after
% Ramezanian, Gholizadeh and Shaban. It may also have station types, capacities, several models, named
% workers, a service level, and the shape of a U.
%
% `linewright export FILE --to minizinc` writes this model with its data.
% Everything counts from 0. Costs are for one copy of a station. The piece stops at each station
% once, and on a U once more on its way back.

include "alldifferent.mzn";
include "alldifferent_except_0.mzn";
include "bin_packing_load.mzn";
include "circuit.mzn";
include "inverse.mzn";

% ---- Parameters

int: goal;                                 % 0 stations, 1 cycle time, 2 cost, 3 moves, 4 move cost,
                                           % 5 worker moves, 6 side moves, 7 squared gaps
int: lower;                                % bounds on the goal
int: upper;
array[int] of int: weight;                 % one entry for each objective
array[int] of int: limit;

array[0..7] of int: caps;                  % by goal: the most that it may be; -1: no limit
int: parts;                                % of a step, in which a gap is counted

int: slots;
1..2: legs;
array[int] of bool: alike;                 % by station: no rule tells it from the one before
int: max_open;                             % stations with tasks
int: max_copies;
int: max_parallel;
int: cycle_time;                           % the longest allowed, where it is the goal

array[int] of int: time;                   % by task: the least in the first row
array[int] of int: share;                  % by row: scale * its load may be share * the cycle time
int: scale;
array[int] of set of int: cannot;          % by worker; empty without workers
array[int] of int: capacity;               % of one station, whatever its copies
array[int] of int: available;
set of int: TASK = 0..length(time) - 1;
set of int: STATION = 0..slots - 1;
set of int: STOP = 0..legs * slots - 1;
set of int: ROW = 0..length(share) - 1;    % one model's load, or their mean
set of int: WORKER = 0..max(1, length(cannot)) - 1;
set of int: STAFFED = if length(cannot) > 0 then STATION else 0..-1 endif;
int: NOBODY = -1;
set of int: KIND = 0..length(available) - 1;

array[int, 1..2] of int: arcs;
array[ROW, WORKER, TASK] of int: times;
array[int, int, int] of int: variances;    % as times, for a service level; else empty
int: margin_step;                          % the time in one unit of a margin
array[TASK] of STOP: earliest;
array[TASK] of STOP: latest;
array[TASK] of set of int: allowed;        % stations; empty if all are
array[TASK] of int: current;               % its station today; -1: it is new
array[TASK] of int: current_side;          % its leg today; -1: not known
array[TASK] of int: move_cost;
array[STATION] of int: current_worker;
array[STATION] of set of int: barred;      % the workers who may not have it
array[STATION] of int: least_copies;       % if it is built
array[STATION] of int: most_copies;
array[int, int] of int: setup;             % empty without setups; -1: cannot follow
array[int, int] of int: closing;           % from a station's last task to its first
array[int] of set of TASK: together;
array[int] of set of TASK: apart;
array[int] of set of TASK: types;          % the tasks of each station type
int: max_types;
array[int, int] of int: amounts;           % by capacity and task
array[TASK] of int: equipment_of;          % -1: none
array[KIND] of int: equipment_cost;
int: station_cost;
array[TASK] of int: wage;
bool: mean_wage;
int: wage_base;
array[int, int] of int: wage_digits;       % the wages in that base, the leading digits first

array[int, TASK] of int: amount = array2d(1..length(capacity), TASK, amounts);
set of int: SEQUENCED = if length(setup) > 0 then TASK else 0..-1 endif;
array[SEQUENCED, SEQUENCED] of int: onward = array2d(SEQUENCED, SEQUENCED, setup);
array[SEQUENCED, SEQUENCED] of int: back = array2d(SEQUENCED, SEQUENCED, closing);

% ---- Decisions

array[TASK] of var STOP: stop_of :: add_to_output;
array[STAFFED] of var NOBODY..max(WORKER): worker_at :: add_to_output;
array[STATION] of var 0..max_parallel: copies :: add_to_output;
array[SEQUENCED] of var TASK: position :: add_to_output;
array[SEQUENCED] of var TASK: task_at;     % by position
array[SEQUENCED] of var TASK: next;
array[SEQUENCED] of var TASK: opener;      % the first task of its station
array[SEQUENCED] of var bool: is_last;
var lower..upper: value;
array[1..1] of var int: objectives :: add_to_output = [value];

var int: cycle = if goal = 1 then value else cycle_time endif;
array[ROW, STATION] of var 0..max(share) * max_parallel * cycle_time div scale: work;
int: longest_setup = min(max_parallel * cycle_time, max([0] ++ array1d(setup) ++ array1d(closing)));
array[SEQUENCED] of var 0..longest_setup: setup_after;

function int: station_at(STOP: p) = if p < slots then p else 2 * slots - 1 - p endif;
array[TASK] of set of STOP: stops = array1d(TASK, [
  {p | p in earliest[t]..latest[t] where card(allowed[t]) = 0 \/ station_at(p) in allowed[t]}
  | t in TASK]);
array[STATION] of set of TASK: candidates = array1d(STATION, [
  {t | t in TASK where s in stops[t] \/ 2 * slots - 1 - s in stops[t]} | s in STATION]);
array[TASK] of var STATION: station_of = array1d(TASK, [
  if legs = 1 then stop_of[t] else min(stop_of[t], 2 * slots - 1 - stop_of[t]) endif | t in TASK]);

% A task's time in one row, with the worker of a station.
function var int: time_at(ROW: r, STATION: s, TASK: t) =
  if s in STAFFED then times[r, max(0, worker_at[s]), t] else times[r, 0, t] endif;

predicate holds_any(STATION: s, set of TASK: tasks) =
  exists(t in candidates[s] intersect tasks)(station_of[t] = s);

% ---- Rules

% A task stays at its allowed stops, and never stands before a predecessor.
constraint forall(t in TASK)(stop_of[t] in stops[t]);
constraint forall(a in index_set_1of2(arcs))(stop_of[arcs[a, 1]] <= stop_of[arcs[a, 2]]);

% A station is built exactly if it has a task.
constraint forall(s in STATION)(copies[s] > 0 <-> holds_any(s, TASK));
constraint forall(s in STATION)(copies[s] in {0} union least_copies[s]..most_copies[s]);
constraint sum(copies) <= max_copies /\ sum(s in STATION)(copies[s] > 0) <= max_open;

% A station that is built has one worker, who has no other station and can do all of its tasks.
constraint forall(s in STAFFED)(worker_at[s] != NOBODY <-> copies[s] > 0);
constraint forall(s in STAFFED, w in barred[s])(worker_at[s] != w);
constraint if card(STAFFED) > 0 then alldifferent_except_0([w + 1 | w in worker_at]) else true endif;
constraint forall(s in STAFFED, w in WORKER)(
  holds_any(s, array1d(WORKER, cannot)[w]) -> worker_at[s] != w);

% In each row, work and setups fit the cycle time of all copies.
constraint forall(r in ROW)(
  if card(STAFFED) = 0 then
    bin_packing_load(
      [work[r, s] | s in STATION], [station_of[t] + 1 | t in TASK], [times[r, 0, t] | t in TASK])
  else
    forall(s in STATION)(work[r, s] = sum(t in candidates[s])((station_of[t] = s) * time_at(r, s, t)))
  endif);
array[STATION] of var int: setups = array1d(STATION, [
  sum(t in candidates[s] intersect SEQUENCED)((station_of[t] = s) * setup_after[t]) | s in STATION]);
constraint forall(r in ROW, s in STATION)(
  scale * (work[r, s] + setups[s]) <= array1d(ROW, share)[r] * copies[s] * cycle);

% For a service level, a load also leaves a margin: the root of the sum of its variances.
set of int: VARYING = if length(variances) > 0 then ROW else 0..-1 endif;
array[VARYING, WORKER, TASK] of int: variance = array3d(VARYING, WORKER, TASK, variances);
constraint forall(r in VARYING, s in STATION where sum(variance[r, .., ..]) > 0)(
  let {
    var 0..ceil(sqrt(max(w in WORKER)(sum(variance[r, w, ..])))): margin;
    var WORKER: worker = if s in STAFFED then max(0, worker_at[s]) else 0 endif;
    var int: total = sum(t in candidates[s])((station_of[t] = s) * variance[r, worker, t]);
  } in (margin = 0 \/ (margin - 1) * (margin - 1) < total) /\ total <= margin * margin /\
    work[r, s] + setups[s] + margin_step * margin <= copies[s] * cycle);

% A station holds few types of task, and keeps within each capacity.
constraint forall(s in STATION)(sum(tasks in types)(holds_any(s, tasks)) <= max_types);
constraint forall(s in STATION, k in 1..length(capacity))(
  sum(t in candidates[s])(amount[k, t] * (station_of[t] = s)) <= array1d(capacity)[k]);

% With setups, one tour leads through the tasks of all stations, in an order that precedence allows.
% On a U, a station's tasks of the return leg come last.
constraint if card(SEQUENCED) > 0 then
  inverse(position, task_at) /\
  (card(TASK) > 1 -> circuit([next[t] + 1 | t in TASK])) /\
  forall(p in TASK)(next[task_at[p]] = task_at[(p + 1) mod card(TASK)]) /\
  forall(t in TASK)(
    let { var bool: ends = position[t] = max(TASK) } in
    (ends \/ station_of[t] <= station_of[next[t]]) /\
    (is_last[t] <-> ends \/ station_of[t] != station_of[next[t]]) /\
    (is_last[t] \/ stop_of[t] <= stop_of[next[t]]) /\
    opener[next[t]] = if is_last[t] then next[t] else opener[t] endif /\
    setup_after[t] = if is_last[t] then back[t, opener[t]] else onward[t, next[t]] endif) /\
  forall(a in index_set_1of2(arcs))(
    (legs = 1 \/ stop_of[arcs[a, 1]] = stop_of[arcs[a, 2]])
      -> position[arcs[a, 1]] < position[arcs[a, 2]])
else true endif;

% Zoning.
constraint forall(group in together, t in group)(station_of[t] = station_of[min(group)]);
constraint forall(group in apart)(alldifferent(t in group)(station_of[t]));

% Each copy holds the equipment that its tasks need, and no more is held than is available.
array[KIND] of var int: held = array1d(KIND, [
  sum(s in STATION)(copies[s] * holds_any(s, {t | t in TASK where equipment_of[t] = k}))
  | k in KIND]);
constraint forall(k in KIND)(held[k] <= array1d(KIND, available)[k]);

% Pay over work, by long division, so that no product of a wage and a time overflows.
set of int: PLACE = 1..length(wage_digits) div card(TASK);
array[PLACE, TASK] of int: digit = array2d(PLACE, TASK, wage_digits);

function var int: mean_wage_at(STATION: s) =
  let {
    var int: divisor = max(1, work[0, s]);
    array[PLACE] of var 0..2 * wage_base: quotient;
    int: most_work = min(max_parallel * cycle_time, max(w in WORKER)(sum(times[0, w, ..])));
    array[PLACE] of var 0..most_work: remainder;
    constraint forall(p in PLACE)(
      let {
        var int: pay = sum(t in candidates[s])(digit[p, t] * time_at(0, s, t) * (station_of[t] = s))
          + if p > 1 then wage_base * remainder[p - 1] else 0 endif;
      } in quotient[p] = pay div divisor /\ remainder[p] = pay mod divisor);
    var 0..max(wage): mean = sum(p in PLACE)(pow(wage_base, max(PLACE) - p) * quotient[p]);
  } in mean;

% A copy earns the time-weighted mean of its tasks' wages, rounded down, or the highest.
function var int: wage_at(STATION: s) =
  if max(wage) = 0 then 0
  elseif mean_wage then mean_wage_at(s)
  else max([0] ++ [wage[t] * (station_of[t] = s) | t in candidates[s]])
  endif;

function var int: cost() =
  station_cost * sum(copies) + sum(k in KIND)(equipment_cost[k] * held[k])
    + sum(s in STATION)(copies[s] * wage_at(s));

% What changes on today's line, by goal.
set of int: KEPT = {t | t in TASK where current[t] >= 0};
function var int: changes(int: g) =
  if g = 3 then sum(t in KEPT)(station_of[t] != current[t])
  elseif g = 4 then sum(t in KEPT)(move_cost[t] * (station_of[t] != current[t]))
  elseif g = 5 then sum(s in STAFFED)(copies[s] > 0 /\ worker_at[s] != current_worker[s])
  else sum(t in KEPT where current_side[t] >= 0)(
    station_of[t] = current[t] /\ bool2int(stop_of[t] >= slots) != current_side[t])
  endif;

% The square of the smoothness: of each built station's gap to the fullest, for one copy.
function var int: squared_gaps() =
  let {
    array[STATION] of var 0..parts * cycle_time: pace = array1d(STATION, [
      parts * (work[0, s] + setups[s]) div max(1, copies[s]) | s in STATION]);
    array[STATION] of var 0..parts * cycle_time: gap = array1d(STATION, [
      (copies[s] > 0) * (max(pace) - pace[s]) | s in STATION]);
  } in sum(s in STATION)(gap[s] * gap[s]);

constraint if caps[2] >= 0 then cost() <= caps[2] else true endif;
constraint forall(g in 3..6 where caps[g] >= 0)(changes(g) <= caps[g]);
constraint if caps[7] >= 0 then squared_gaps() <= caps[7] else true endif;
constraint
  if goal = 0 then value = sum(copies)
  elseif goal = 2 then value = cost()
  elseif goal in 3..6 then value = changes(goal)
  elseif goal = 7 then value = squared_gaps()
  else true endif;

% Of stations that are alike, the empty ones stand last.
constraint symmetry_breaking_constraint(
  forall(s in STATION where array1d(STATION, alike)[s])(copies[s] > 0 -> copies[s - 1] > 0));

% If all are, what follows a task on a straight line needs stations of its own.
constraint redundant_constraint(
  goal = 0 /\ legs = 1 /\ sum(alike) = slots - 1
    -> forall(t in TASK)(stop_of[t] + slots - latest[t] <= value));

% ---- Search: fill the line from the front.

constraint value <= array1d(limit)[1];

solve :: seq_search([
    int_search([x | p in SEQUENCED, x in [task_at[p], station_of[task_at[p]]]], input_order, indomain_min),
    int_search(station_of, smallest, indomain_min),
    int_search(stop_of, smallest, indomain_min),
    int_search(worker_at, input_order, indomain_min),
    int_search(copies, input_order, indomain_min),
    int_search([value], input_order, indomain_min)])
  minimize array1d(weight)[1] * value;
