"""The words of tables: in English, German, French, Spanish, Portuguese, Turkish, Chinese, Japanese
and Korean, and the commonest ones in some more languages.

Patterns are matched against simplified text, so they have no capitals and no accents.
"""

import re

from linewright.tables.names import Names

# ---- Any table

NUMBERING = (
    "id, no, nr, number, #, num, n°, nº, numéro, número, nummer, lfd nr, pos, position, item, sn, "
    "sl no, sr no, s no, seq, index, code, código, kod, kodu, sıra, sıra no, lp, №, 序号, 序號, "
    "编号, 編號, 番号, 번호, 순번"
)
NAMING = (
    "name, bezeichnung, benennung, beschreibung, nom, libellé, désignation, nombre, descripción, "
    "nome, descrição, ad, adı, isim, açıklama, tanım, 名称, 名稱, 名前, 이름, 명칭"
)
NONE = Names(
    known="none, n/a, na, nil, null, nan, no, nothing, no predecessor, start, begin, end, finish, "
    "last, first, kein, keine, keiner, ohne, anfang, ende, aucun, aucune, néant, rien, début, fin, "
    "ninguno, ninguna, nada, inicio, final, nenhum, nenhuma, fim, yok, son, bitiş, başlangıç, 无, "
    "無, 没有, 开始, 结束, 結束, なし, 無し, 開始, 終了, 없음, 시작, "
    "끝, 종료, nessuno, nessuna, fine, "
    "geen, brak, koniec, нет, конец, ندارد, /, ∅, ø, ."
)
MISSING = Names(known="tbd, tba, tbc, ?, ??, ???, x, unknown, missing, pending, k.a., n.d., n.v.")
"""What stands for a figure that is not known."""
CROSSES = ("x", "×", "✗")
TICKS = (*"✓✔√●○〇*", "true", "yes", "y", "ja", "oui", "sí", "sim", "evet", "是")
MARKS = (
    dict.fromkeys(("1", *CROSSES, *TICKS), 1)
    | dict.fromkeys(("0", "false", "no", "n", "nein", "non", "não", "hayır", "否"), 0)
    | {"-1": -1}
)
"""What the cells of a 0/1 matrix may hold."""
AFTER = re.compile(r"^(after|follows|depends on|nach|après|después de|após)\s+", re.I)
AND = re.compile(
    r"\s+(?:and|und|et|y|e|ve|i|en|и|و|및)\s+|\s*(?:和|及び|及|与|與|と|및|와|과)\s*", re.I
)
TOTAL = Names(
    usual="total, totals, grand total, subtotal, subtotals, total time, total work, "
    "total work content, sum, summe, gesamt, جمع, جمع کل, مجموع",
    known="insgesamt, gesamtsumme, zwischensumme, somme, totaux, sous-total, suma, soma, totales, "
    "totais, toplam, genel toplam, ara toplam, 合计, 合計, 总计, 總計, "
    "総計, 小计, 小計, 計, 共计, 总和, "
    "합계, 총계, 소계, totale, totaal, razem, celkem, итого, всего, összesen, totalt, summa, "
    "yhteensä, jumlah, tổng, tổng cộng, المجموع, σύνολο, σ, ∑",
    keywords=r"total|^sum\b|summe|gesamt|^s[ou]mm?[ae]\b|toplam|[合总總小][计計]|^[总總総총]|합계",
)
SUBTOTAL = Names(keywords=r"sub ?total|zwischen|sous total|ara toplam|小[计計]|소계")
STATISTIC = Names(
    "mean, average, median, std dev, stdev, standard deviation, variance, minimum, maximum, "
    "mittelwert, durchschnitt, standardabweichung, moyenne, écart type, promedio, desviación "
    "estándar, desvio padrão, mínimo, máximo, ortalama, standart sapma, 平均, 平均值, 平均値, "
    "均值, 标准差, 標準偏差, 最大值, 最小值, 평균, 표준편차",
    "min, max, avg, sd, std, media, best, worst, a+, v+, pis, nis, 最大, 最小, 최대, 최소",
    r"\bideal\b.*(best|worst|solution|point|value)|(positive|negative|anti) ideal|^sqrt|sumsq|"
    r"sum of squares|^(row|col\w*) (min|max)",
)
"""Its known names may be those of people or things too."""
REMARKS = Names(
    keywords=r"remark|comment|\bnot(e|es|as?|lar)\b|bemerk|kommentar|remarque|observa[cç]|"
    r"备注|備註|備考|비고"
)
FIGURES = Names(
    keywords=r"\b(work ?)?(arbeits)?station|\bws\b|\bposte?o?\b|estacion|estacao|istasyon|"
    r"arbeitsplatz|工位|工作站|ステーション|작업장|\b(operators?|workers?|manpower|men|crew|"
    r"helpers?|defects?|batch|wip|volume|demand|decimal|rpw|"
    r"qty|quantity|count|freq\w*|pcs|pieces|parts|factor|rating|allowance|weight|rank|level|"
    r"cost|price|wage|obs\w*|trial|sample|priority|grade|skill|shift|year|floor|line)\b|"
    r"^(number|no|#) of|anzahl|menge|kosten|faktor|quantit|cantidad|\bcout\b|\bcust?o\b|costo|"
    r"adet|sayisi|maliyet|数量|人数|個数|수량|인원"
)
"""Columns that often hold small numbers or single letters, and are neither ids nor times."""

RESULTS = Names(
    keywords=r"result|solution|answer|sensitivity|ranking|normali[sz]|weighted|ergebnis|losung|"
    r"soluc|sonuc|结果|結果|결과"
)
"""Titles of what was worked out from the data."""

# ---- Units

UNITS = Names(
    known="unit, units, uom, unit of measure, measure, einheit, unité, unidad, unidade, birim, "
    "单位, 單位, 単位, 단위"
)
TIME_UNITS = {
    1.0: r"s|ss|se[ckg]s?|se[ckg][ou]nd\w*|sn|saniye|秒|초|с|сек",
    60.0: r"mins?|minut\w+|mn|dk|dak|dakika|sam|smv|分|分钟|分鐘|분|мин",
    3600.0: r"h|hrs?|hours?|stunden?|heures?|horas?|saat|小时|小時",
    0.036: r"tmu",
}
"""By their seconds."""
ABOUT_TIMES = re.compile(
    r"\b(times?|units?|readings|values|einheit|temps|tiempos?|tempos?)\b|zeit|单位|単位"
)
ABOUT_THE_TAKT = re.compile(r"ta[ck]t|cycle time|avail|shift|break|schicht")

# ---- Lines

_TASK = (
    "work task, tasks, task element, element task, work step, process, process step, operations, "
    "aufgabe, vorgang, arbeitsgang, arbeitsschritt, arbeitsvorgang, tätigkeit, avo, ag, tâche, "
    "activité, étape, tarea, operación, actividad, elemento, tarefa, operação, atividade, görev, "
    "iş, işlem, operasyon, iş öğesi, iş elemanı, faaliyet, 工序, 作业, 作業, 任务, 任務, 作业元素, "
    "作业要素, 要素作業, 作業要素, 工程, タスク, 작업, 공정, 과업, 요소작업, 작업요소"
)
_A_TASK = (
    "task|op|operation|operacion|operacao|operasyon|element|activity|step|process|job|aufgaben?|"
    "vorgangs?|arbeitsgangs?|tache|tarea|tarefa|gorev|islem|is|工序|作业|作業|任务|工程|작업|공정"
)
_A_NUMBER = "id|no|nr|n|#|num|number|nummer|numero|code|codigo|kodu?|编号|号|番号|代号|記号|번호"
TASK_ID = Names(
    "id, task id, task no, task number, task nr, task #, task code, operation id, task, "
    "operation, op, activity, element, work element, job, step, code, no, nr, number, #",
    f"op code, op no, op id, operation no, operation code, {NUMBERING}, {_TASK}",
    rf"^(({_A_TASK}) ?({_A_NUMBER})|({_A_NUMBER}) (de |da |d |of )?({_A_TASK}))$",
)
TASK_NAME = Names(
    "name, task name, description, task description, operation name, title, task, operation, "
    "activity, element, work element",
    f"{NAMING}, {_TASK}",
    rf"descri|bezeichnung|beschreibung|^({_A_TASK}) ?(name|adi|名称?|内容|명|내용)$",
)
TIME = Names(
    "time, task time, duration, task duration, processing time, process time, operation time, "
    "standard time, std time, performance time, time required, seconds, minutes",
    "sam, smv, te, times, element time, activity time, work time, t, ti, zeit, dauer, vorgabezeit, "
    "bearbeitungszeit, temps, durée, temps standard, tiempo, duración, tiempo estándar, tempo, "
    "duração, tempo padrão, süre, zaman, standart süre, standart zaman, işlem süresi, 时间, 時間, "
    "工时, 工時, 作业时间, 作業時間, 标准工时, 标准时间, 標準時間, "
    "標準工時, 所要時間, 工数, 시간, 작업시간, "
    "표준시간, 소요시간",
    r"time\b|^time|durat|\b(sam|smv|ct|c t)\b|zeit\b|dauer\b|temps|duree|tiempo|duraci|tempo\b|"
    r"duracao|\bsure|\bzaman|时间|時間|工时|工時|시간",
    r"takt|tact|idle|cum|kumul|acum|start|finish|\bend\b|set ?up|wait|slack|avail|observ|beobacht|"
    r"station|earl[yi]|late|leer|rust|ocioso|mort|bos |节拍|累计|累計|タクト|누적",
)
_COUNT = r"^(number|no|#|n|count|total) (of )?(pre|suc|fol)|count$|anzahl|nombre de|sayisi|数$|수$"
PREDECESSORS = Names(
    "predecessors, predecessor, immediate predecessors, immediate predecessor, "
    "direct predecessors, preds, pred, predecessor ids, predecessor tasks, precedence, "
    "precedences, preceded by, preceding tasks, preceding task, depends on, dependencies, after, "
    "must follow, prerequisites",
    "task predecessor, follows, requires, previous, prev, previous task, ip, vorgänger, "
    "prédécesseurs, prédécesseur, antécédents, antériorités, predecesores, predecesoras, "
    "predecesor, predecesora, precedencia, precedentes, precedente, predecessores, predecessoras, "
    "öncül, öncüller, öncelik ilişkisi, 紧前工序, 紧前作业, 前置任务, "
    "先行作業, 先行工程, 선행작업, 선행공정",
    r"predec|pr[eo]ce[ds]+[eo][nr]|preceding|preced(ed|id[ao]|ee? par)|antece|anterior|depend|"
    r"prerequ|previous|prior\b|must follow|vorganger|vorausgeh|voraussetz|oncul|onceki|oncel\b|"
    r"[紧緊]前|前置|先行|前工[序程]|前序|前作業|선행|poprzedni|предшеств|voorganger|پیش ?نیاز",
    _COUNT,
)
FOLLOWERS = Names(
    "followers",
    "follower, immediate follower, immediate followers, successors, successor, succ, next, "
    "next task, followed by, precedes, must precede, nachfolger, successeurs, sucesores, "
    "sucessores, ardıl, 紧后工序, 後続作業, 후속작업",
    r"follower|following|suc+es+(or|eur)|succeed|^next|nachfolg|suivant|siguiente|seguinte|"
    r"ardil|sonraki|紧后|緊後|后续|後続|後續|后置|[后後次]工[序程]|후속|후행|nastepni|последующ",
    _COUNT,
)
APART = Names(
    "apart",
    "",
    r"apart|separa|incompat|conflict|exclu|negative zon|\b(not|cannot|never) .*(with|same|togeth)|"
    r"different station|\bnicht .*(mit|zusammen)|getrennt|unvertrag|pas avec|no con|nao com|ayri|"
    r"uyumsuz|互斥|不能|分离|分離|不可|별도|분리",
)
TOGETHER = Names(
    "together",
    "",
    r"together|same station|positive zon|^with$|must be with|zusammen|gleiche station|ensemble|"
    r"meme poste|junt[oa]|m[ie]sm[oa] (estac|post)|birlikte|"
    r"ayni istasyon|同一?工位|同一工程|同站|동일",
    APART.keywords,
)
ZONING = Names(keywords=rf"zon[ei]|{APART.keywords}|{TOGETHER.keywords}")
PRECEDENCE = Names(
    "precedence",
    "arcs, edges, relations, links, network, graph, beziehungen, kanten, reihenfolge, relaciones, "
    "relações, arcos, liens, ilişkiler, 关系, 関係, 관계",
    rf"preced|vorrang|oncelik|[优優]先|先后|順序|선후|{PREDECESSORS.keywords}|{FOLLOWERS.keywords}",
)
SETUPS = Names(
    "setup times, forward setups",
    keywords=r"set ?up|changeover|rust|reglage|preparaci|hazirlik|换型|段取",
    unless="backward",
)
SIDE = Names(
    "side, direction, task direction, task side",
    "seite, côté, lado, taraf, yön, 方位, 操作方位, 方向, 侧, 側, 방향, 작업방향",
)
EITHER = Names(
    "e, either, any, either side",
    "l/r, r/l, lh/rh, rh/lh, left/right, right/left, left or right, l or r, indistinto, "
    "egal, beliebig, indifférent, cualquiera, qualquer, farketmez, 任意",
)
BOTH = Names("both, both sides", "beide, les deux, ambos, her ikisi, 两侧, 両側, 左右, 양쪽")
SIDES = {
    "L": Names(
        "l, left, lh, lhs, left hand, left side, left hand side",
        "links, gauche, izquierda, izquierdo, esquerda, esquerdo, sol, 左, 좌, 왼쪽",
    ),
    "R": Names(
        "r, right, rh, rhs, right hand, right side, right hand side",
        "rechts, droite, derecha, derecho, direita, direito, sağ, 右, 우, 오른쪽",
    ),
    "E": Names(f"{EITHER.usual}, {BOTH.usual}", f"{EITHER.known}, {BOTH.known}"),
}
ALLOWED_STATIONS = Names(
    "allowed stations, allowed station, permitted stations, possible stations, eligible stations, "
    "fixed station, locked station",
    "erlaubte stationen, zulässige stationen, feste station, postes autorisés, poste imposé, "
    "estaciones permitidas, estación fija, estações permitidas, postos permitidos, "
    "izinli istasyonlar, 允许工位, 可用工位, 固定工位, 許可工程, 허용 공정",
)
ANYWHERE = Names(
    known="any, all, all models, all variants, common, anywhere, n/a, alle, beliebig, "
    "tous, todas, todos, hepsi, 任意, 全部"
)
STATION_TYPE = Names(
    "station type, station kind, type of station",
    "stationstyp, stationsart, type de poste, tipo de estación, tipo de estação, tipo de posto, "
    "istasyon tipi, 工位类型, 工程種別, 공정 유형",
)
MACHINE_TYPE = Names(known="machine, machine type, m/c, m/c type, maschinentyp, tipo de máquina")
"""Such a column is often only for information, so it is not taken for the station type."""
SAM = Names(keywords=r"\b(sam|smv)\b")
OPERATION_ID = Names(
    "op no, op id, op code, opn no, operation no, operation number, operation code, operation id, "
    f"task id, task no, no, sl no, sr no, s no, sl, seq, code, {TASK_ID.usual}",
    TASK_ID.known,
    TASK_ID.keywords,
)
"""In a bulletin no links tell which column has the ids, and `Operation` has the names."""
SEWING_MACHINE = Names(
    f"machine, machine type, {STATION_TYPE.usual}",
    f"{MACHINE_TYPE.known}, m/c name, machine name, mc, mc type, type of machine, machine used, "
    "machines, equipment, maschine, máquina, makine, makina, 机器, 设备, ミシン, 기계",
    r"machine|\bm ?c\b",
    r"time|\b(sam|smv|no|nos|req\w*)\b|number|qty|quantity|avail|speed|allowance",
)
"""On a sewing line, where it is the station type."""
MACHINE_COUNT = Names(
    "count, quantity, qty, available, number, machines",
    "no of machines, number of machines, no of m/c, nos, in stock, anzahl, cantidad, adet, 数量",
    r"avail|quantity|\bqty",
)
MACHINES = Names("machine list, machine inventory, machinery")
BY_HAND = Names(known="manual, manual work, by hand, hand, hand work, helper, none, no machine")
USES = Names("uses, use", "usage, verbrauch, bedarf, utilise, uso, kullanım, 占用, 使用")
WORKER = Names(
    "worker, operator",
    "employee, mitarbeiter, werker, opérateur, ouvrier, operario, operador, trabajador, işçi, "
    "operatör, 工人, 作业员, 作業者, 작업자",
)
SKILLS = Names(
    "skills, skill matrix",
    keywords=r"skill|qualifi[ck]ation|competen|polyvalen|polivalen|habilidad|yetkinlik|技能|スキル|숙련",
)
SKILL_SHEETS = Names("worker times, workers, operators", SKILLS.usual, SKILLS.keywords)
UNABLE = ("inf", "infinity", "∞", "cannot", "unable")
STATION = Names(
    "station, workstation, station no, station number, ws",
    "stations, work station, stn, arbeitsplatz, poste, estación, estação, posto, istasyon, 工位, "
    "工作站, ステーション, 작업장",
)
TODAY = Names(
    keywords=r"current|today|existing|\bas is\b|present|aktuell|\bist\b|heute|actu[ae]l|atual|"
    r"mevcut|当前|现状|現状|현재"
)
TASK = {
    "id": TASK_ID,
    "name": TASK_NAME,
    "time": TIME,
    "predecessors": PREDECESSORS,
    "wage": Names("wage, wage rate, labour rate, labor rate", "lohn, salaire, salario, ücret"),
    "equipment": Names("equipment, tool, resource"),
    "side": SIDE,
    "allowed_stations": ALLOWED_STATIONS,
    "station_type": STATION_TYPE,
    "move_cost": Names("move cost, cost of moving, cost to move, moving cost, relocation cost"),
    "current_side": Names("current side, side today, side now, present side"),
    "current_leg": Names("current leg, leg today, leg now, present leg"),
    "current_station": Names(
        "current station, present station, station today, today's station, existing station, "
        "current workstation, current ws, station now",
        "aktuelle station, poste actuel, estación actual, estação atual, posto atual, "
        "mevcut istasyon, 当前工位, 現工程, 현재 공정",
    ),
}

CALENDAR = Names(
    known="shift, day, weekday, early, late, night, morning, afternoon, evening, mon, tue, wed, "
    "thu, fri, sat, sun, schicht, früh, spät, nacht, turno, équipe, vardiya, 班次",
    keywords=r"^(\w+ )?shift( (\w|length|time|duration|start|end))?$|^(\w+ )?breaks?\b|lunch|"
    r"meeting|^(mon|tues|wednes|thurs|fri|satur|sun)day|pause|schicht$|downtime|"
    r"working (days|hours)",
)
"""A list of shifts or breaks has names and minutes, as a list of tasks has."""

# ---- Variation

DEVIATION = Names(
    "deviation, standard deviation, std dev, stdev, stddev, std deviation, sd",
    "sigma, σ, standardabweichung, écart type, desviación estándar, desvio padrão, "
    "standart sapma, 标准差, 標準偏差, 표준편차",
)
VARIANCE = Names("variance", "varianz, varianza, variância, varyans, 方差, 分散, 분산")
FAILURES = Names("breakdowns, reliability", "störungen, pannes, averías, 故障")
FAILURE = {
    "station": STATION,
    "mtbf": Names("mean time between failures, mttf, mean time to failure"),
    "mttr": Names("mean time to repair, repair time"),
}

# ---- Time studies

STANDARD_TIME = Names(
    keywords=r"standard|\b(std|sam|smv|te)\b|allowed (time|min)|vorgabe|"
    r"estandar|padrao|standart|标准|標準|표준"
)
NORMAL_TIME = Names(keywords=r"normal|basic|\brated|grundzeit|正常|正味")
"""It has the rating in it, and no allowance yet."""
OBSERVATION = Names(
    keywords=r"^(stopwatch )?(obs\w*|readings?|trials?|cycles?|samples?|runs?|messung|beobachtung|"
    r"lectura|releve|medicao|gozlem|观测|觀測|観測|관측)( times?| no| #)?( s| sec| min)? ?\d+$"
)
OBSERVED = Names(keywords=rf"\bobs|mean|average|\bavg|beobacht|{TIME.keywords}")
RAW_TIME = Names(keywords=rf"\bobs|beobacht|{OBSERVATION.keywords}")
"""What the stopwatch showed, before any rating."""
RATING = Names(
    "pace, performance, perf, pr, rf",
    keywords=r"\brating|performance (factor|level|rate|index)|pace factor|leistungsgrad|allure|"
    r"valoraci|calificaci|ritmo|tempo takdir|评比|評比|评定|レイティング|レーティング|레이팅",
    unless=r"ergo|difficult|risk|skill|quality|safety|critical|priority|complex|torque|power",
)
ALLOWANCE = Names(
    "pfd, pf&d",
    keywords=r"allowance|^allow$|fatigue|verteilzeit|zuschlag|majoration|suplement|toleranci|"
    r"tolerans|宽放|寬放|余裕|여유",
    unless=r"seam|\bhem|shrink|machining|material",
)
FREQUENCY = Names(
    keywords=r"\bfreq|frecuenc|occurr?en|repetitions|repeats|"
    r"\b(times|cycles|qty|quantity) (per|unit)\b|"
    r"haufigkeit|siklik|frekans|频次|频率|頻度|回数|빈도",
    unless=r"check|inspect|audit|sampl|maint",
)
OPTION = Names("option, options")
EXCEPT = Names(keywords=r"\b(except|not|but|excl\w*|without|ausser|nicht|ohne|sauf|excepto)\b")
VALUE_CLASS = Names(
    keywords=r"value (add|class|cat|type)|\bn?va\b|wertschopf|valeur ajoutee|valor agregado|增值",
)
VALUE_CLASSES = {
    "VA": Names(
        "va, value added, value adding, value add",
        "yes, y, value, wertschöpfend, ws, valeur ajoutée, valor agregado, 增值, 正味作業",
    ),
    "NNVA": Names(
        "nnva, bnva, bva, enva, rnva, nvan, sva, necessary non value added, necessary nva, "
        "necessary non value adding, non value added but necessary, nva necessary, "
        "necessary but non value added, necessary but non value adding, semi value added, "
        "essential non value added, required non value added, business non value added",
        "necessary, required, essential, incidental, auxiliary, support, necessary waste, "
        "type 1 muda, notwendig, nécessaire, necesario, 必要非增值, 付随作業",
    ),
    "NVA": Names(
        "nva, non value added, non value adding, non value add, no value added",
        "no, n, waste, pure waste, muda, type 2 muda, verschwendung, nicht wertschöpfend, nws, "
        "gaspillage, desperdicio, 非增值, 浪费, ムダ",
    ),
}
FOR_THE_OPERATOR = Names(
    "key points, key point, tools, parts, part no, part number, part numbers, torque, ppe, "
    "instructions, work instructions, safety, quality check, reason, reasons",
    "werkzeuge, teile, hinweise, outils, herramientas, ferramentas, 急所, 要点, 工具",
)
"""Such a column is a remark even where it holds numbers."""
TAKE_RATE = Names(
    "option, fitment",
    keywords=r"take ?(up )?rate|(option|fitment|install\w*|penetration) (rate|share)|einbaurate|"
    r"verbaurate|taux de monte|装着率|选装率",
)
CREW = Names(
    "crew, persons, people, men, manpower, headcount, man count",
    keywords=r"(operators?|workers?|people|persons?|men|manpower|staff) (s )?(need|req)|crew size|"
    r"(team|gang) size|(need\w*|req\w*) (operators|workers|people|persons|manpower)|"
    r"^(number|no|#) (of )?(operators|workers|people|persons)|anzahl (der )?(werker|mitarb|pers)|"
    r"(nombre d|numero de) ?(oper|pers)|所需人数|必要人数|作业人数|필요 ?인원",
)
MOUNTING = Names(
    keywords=r"mounting (pos|loc|zone|point)|(mount|work|assembly) ?(position|zone)|einbauort|"
    r"montage(position|ort)|position de montage|posic\w+ de monta|安装位置|取付位置|장착 ?위치"
)
MODELS = Names(
    "models, model, variants, variant, applies to, applicable models, option, options",
    "modelle, varianten, modèles, modelos, variantes, 车型, 机型, 機種, 차종",
)
MODEL = Names(
    "model, variant, product, type, class, name",
    "modell, variante, modèle, modelo, produkt, produit, producto, 车型, 机型, 機種, 차종",
)
QUANTITY = Names(
    "quantity, qty, units, count, pieces, volume",
    "bedarf, menge, stück, stückzahl, anzahl, quantité, cantidad, quantidade, adet, 数量, 수량",
    r"demand|quantity|\bqty",
)
COLOUR = Names("color, paint, paint colour", "farbe, couleur, cor, renk, 颜色, 色, 색상")
ORDER = Names(
    "order, order no, order number, order id, vin, serial number",
    "job, serial, auftrag, auftragsnummer, commande, pedido, sipariş, 订单, 注文, 주문",
)
PRESENCE = Names(
    keywords=r"presen[tc]|attend|availab|on (duty|shift)|anwesen|asist|mevcut|出勤|출근",
    unless=r"\bnot\b|unavail",
)
ABSENCE = Names(
    keywords=r"absen|ausente|\bsick|leave|\b(not|non) (presen|attend|availab|on )|unavail|abwesen|"
    r"nicht anwesen|krank|izinli|缺勤|欠勤|결근"
)
PRESENT, ABSENT = Names(known="p"), Names(known="a, ab, abs")
"""The letters of an attendance register."""

# ---- Links between two ids

FROM = Names(
    "from, source, before, origin",
    "first, start, tail, i, von, quelle, vorher, de, depuis, origine, avant, desde, origen, antes, "
    "origem, kaynak, nereden, önce, 从, 起点, 前, から, 始点, 출발, 에서",
    r"^(from|von|desde) ",
)
TO = Names(
    "to, target, after, destination",
    "then, second, end, head, j, nach, zu, ziel, nachher, vers, à, après, hacia, hasta, destino, "
    "después, para, depois, hedef, nereye, sonra, 到, 至, 终点, 后, 後, まで, へ, 終点, 도착",
    r"^(to|nach|vers|hacia|para) ",
)

RELATING = Names(
    keywords="|".join(each.keywords for each in (PRECEDENCE, ZONING, SETUPS))
    + r"|^(from|to|von|nach)$|flow"
)

# ---- Floors

DEPARTMENT = Names(
    "id, department, dept, name",
    "departments, machine, facility, room, work centre, work center, abteilung, bereich, maschine, "
    "département, atelier, departamento, sección, setor, máquina, bölüm, departman, makine, 部门, "
    f"部門, 车间, 作业单位, 設備, 设备, 부서, {NUMBERING}",
)
AREA = Names(
    "area, size",
    "fläche, surface, superficie, aire, alan, 面积, 面積, 면적, m2, sqm, sq ft",
    r"\barea\b|space|flache|surface|superficie|\balan|面积|面積|면적",
)
WIDTH = Names(
    "width, current width",
    "w, breadth, breite, largeur, ancho, anchura, largura, en, genişlik, 宽, 宽度, 幅, 폭, 가로",
)
LENGTH = Names(
    "length, current length, current height",
    "l, depth, height, h, länge, tiefe, longueur, profondeur, largo, longitud, comprimento, boy, "
    "uzunluk, 长, 长度, 長さ, 奥行, 길이, 세로",
)
PREFERRED = Names(keywords=r"standard|\bstd\b|total|estandar|padrao|standart|标准|標準|표준")
"""Of several times or areas, the one that a refusal suggests."""
FIXED = Names(
    keywords=r"\bfix|locked|pinned|immov|movable|can move|monument|"
    r"\bfest\b|ortsfest|\bfij[oa]|sabit|固定|고정",
    unless=r"cost|kosten",
)
MOVABLE = Names(keywords=r"\bmove?able|can move|^free$", unless=r"\b(not|non)\b")
PINNED = Names(known="fixed, fix, locked, pinned, immovable, monument, fest, fijo, sabit, 固定")
CENTRE = Names(keywords=r"cent(er|re|roid)|mitte")
X, Y = (
    Names(
        f"current {axis}, {axis} today, today {axis}",
        keywords=rf"^(pos\w*|cent\w+|corner) {axis}$|^{axis} (pos|[ck]o?ord|cent|now|curr|ft)\w*$",
    )
    for axis in "xy"
)
OUTSIDE_WALL = Names(
    "outside wall, outer wall, exterior wall", "wand, außenwand, mur, pared, duvar"
)
COMPASS = {
    "north": Names("n, north wall, top", "nord, norte, kuzey, 北, 북"),
    "south": Names("s, south wall, bottom", "süd, sud, sur, sul, güney, 南, 남"),
    "east": Names("e, east wall, right", "ost, est, este, leste, doğu, 东, 東, 동"),
    "west": Names("w, west wall, left", "ouest, oeste, batı, 西, 서"),
    "any": Names("yes, true, x, outside, any wall", "ja, oui, sí, sim, evet, beliebig, 任意"),
}
FLOWS = Names(
    "from to",
    keywords=r"flow|from to|traffic|trips|fluss|transport|von nach|flux|flujo|akis|"
    r"物流|流量|从至|흐름",
)
AMOUNT = Names(
    "amount, flow, volume, trips, quantity",
    "qty, loads, menge, anzahl, fluss, quantité, flux, cantidad, flujo, quantidade, fluxo, miktar, "
    "akış, 流量, 物流量, 数量, 수량, 물동량",
)
CLOSENESS = Names(
    keywords=r"adjacen|closeness|\brel\b|relation|nahe|proximi|cercania|yakinlik|关系"
)
SEPARATION = Names(keywords="separa|trennung|apart")
COSTS = Names(keywords=r"cost|kosten|\bcout|custo|maliyet|成本|费用|コスト|비용")
DISTANCES = Names(keywords=r"distan|entfernung|abstand|mesafe|uzaklik|距离|距離|거리")

# ---- Cells from a matrix

PART = Names(
    "part, parts, part machine, parts machines",
    "product, products, component, job, part no, part number, teil, teile, produkt, artikel, "
    "pièce, produit, pieza, parte, producto, peça, produto, parça, "
    "ürün, 零件, 部品, 产品, 製品, 부품",
    r"^(parts?|products?|teile?|pieces?|piezas?|pecas?|parca|零件|部品|부품)\b",
)
MACHINE = Names(
    "machine, machines",
    "work centre, work center, resource, maschine, maschinen, máquina, máquinas, makine, tezgah, "
    "机器, 机床, 设备, 機械, 設備, 기계, 설비",
)
STEP = Names(
    keywords=r"^(step|op|operation|seq|sequence|machines?|rout|process|schritt|folge|arbeitsgang|"
    r"etape|gamme|paso|passo|ruta|rota|roteiro|secuencia|adim|islem|工序|工程|路线|공정)"
)

# ---- Decisions

AGENT = Names(
    "agent, worker, person, operator, team",
    "employee, mitarbeiter, arbeiter, ouvrier, employé, opérateur, trabajador, operario, empleado, "
    "agente, trabalhador, funcionário, işçi, çalışan, 工人, 员工, 人员, 作業者, 작업자",
)
JOB = Names(
    "task, job, project",
    f"auftrag, projekt, projet, trabajo, proyecto, projeto, 工作, 仕事, {_TASK}",
)
GAIN = Names(
    keywords=r"profit|revenue|benefi|gain|score|utility|yield|sales|gewinn|ertrag|erlos|ganancia|"
    r"utilidad|lucro|\bkar\b|kazanc|利润|收益|利益|이익|수익"
)
SUPPLY = Names(known="supply, capacity, available, availability, angebot, offre, oferta, arz, 供应")
MAX_TASKS = Names(
    "max tasks, max jobs, supply",
    "angebot, offre, oferta, arz, 供应",
    r"^(max\w*|most) (no |number )?(of )?(tasks|jobs|projects)$",
)
CAPACITY = Names(
    "capacity, limit",
    "available, availability, kapazität, capacité, capacidad, capacidade, kapasite, 容量",
    r"^(available|max\w*) (hours|time)$|^(hours|time) available$",
)
WORKLOAD = Names("uses, hours, workload, effort, size", f"duration, time, load, {USES.known}")
UNIT = Names("id, unit, dmu, firm, name", f"dmus, units, {NAMING}, {NUMBERING}")
ALTERNATIVE = Names(
    "id, alternative, option, name",
    f"alternatives, alternativa, alternatif, 方案, 대안, {NAMING}, {NUMBERING}",
)
DERIVED = Names(
    keywords=r"weighted|virtual|slack|target|efficien|lambda|^weights?$|"
    r"output input|gewichtet|加权"
)
UNDESIRABLE = re.compile(r"undesirable|\bo?bad\b|非期望", re.I)
RESULT = Names(
    "rank, ranking, topsis score, closeness, relative closeness, closeness coefficient, rang, "
    "排名, 順位, 순위"
)
SEPARATION_MEASURE = re.compile(r"[sd]_?i?[-+*⁺⁻−]|[cp]c?_?i\*?|cc", re.I)
"""The headers under which TOPSIS is worked out by hand: S+, Di-, Ci."""
SUBJECT = Names(
    known="plant, site, supplier, vendor, branch, bank, school, hospital, company, store, depot, "
    "machine, product, project, candidate, location, model, lieferant, werk, filiale"
)
"""What is ranked or rated. Numbers under such a header are ids."""
PERIOD = Names(
    known="year, period, quarter, month, jahr, periode, année, año, ano, periodo, yıl, dönem, 年, "
    "年份, 年度, 연도"
)
ROLES = {
    "input": Names(
        "i, in, input, inputs",
        "eingabe, eingang, entrée, entrées, intrant, entrada, entradas, insumo, insumos, girdi, "
        "girdiler, 投入, 输入, 入力, 투입",
    ),
    "output": Names(
        "o, out, output, outputs",
        "ausgabe, ausgang, sortie, sorties, extrant, salida, salidas, saída, saídas, producto, "
        "produto, çıktı, çıktılar, 产出, 输出, 出力, 産出, 산출",
    ),
}
SENSES = {
    "min": Names(
        "min, cost",
        "nb, -, −, –, ↓, minimum, minimise, minimize, negative, non-beneficial, lower, kosten, "
        "coût, costo, coste, custo, maliyet, 成本, 成本型, 负向, 最小, コスト, 비용, 최소",
        r"^(non ?ben|(lower|less|smaller) (is|the) b|minimi[sz]|cost (crit|type|attr))",
    ),
    "max": Names(
        "max, benefit",
        "+, ↑, maximum, maximise, maximize, positive, beneficial, higher, nutzen, bénéfice, "
        "beneficio, fayda, maks, 效益, 效益型, 正向, 最大, 便益, 이익, 최대",
        r"^(benf|(higher|more|larger) (is|the) b|maximi[sz]|benefi\w+ (crit|type|attr))",
    ),
}
CRITERION = {
    "id": Names(
        "id, criterion, name", "criteria, kriterium, critère, criterio, kriter, 指标, 基準"
    ),
    "sense": Names(
        "sense, direction, type",
        "types, impact, impacts, goal, sign, signs, min/max, criterion type, nature, "
        "richtung, sens, tipo, yön, 类型",
    ),
    "weight": Names(
        "weight, weights",
        "w, wj, weighting, weightage, criteria weights, importance, gewicht, gewichte, gewichtung, "
        "poids, pondération, peso, pesos, ponderación, ağırlık, ağırlıklar, 权重, 權重, 重み, "
        "ウェイト, 가중치",
        r"\bweigh|importance|gewicht|\bpesos?\b|agirlik|bobot|权重|重み|가중치",
        r"weighted|gewichtet|ratio|light|heavy",
    ),
}

# ---- Settings

SETTINGS = Names(
    "settings, setting, parameters, options",
    "einstellungen, parameter, paramètres, parámetros, ayarlar, "
    "parametreler, 设置, 参数, 設定, 설정",
)
SETTING_NAME = Names(
    "setting, parameter, name, key, item",
    "feld, paramètre, champ, parámetro, campo, parametre, 参数, 項目, 항목",
)
VALUE = Names("value", "wert, valeur, valor, değer, 值, 数值, 値, 값")
SETTING = {
    "cycle_time": Names(
        "cycle time, takt, takt time, cycle",
        "tact time, taktzeit, zykluszeit, temps de cycle, tiempo de ciclo, tempo de ciclo, "
        "çevrim süresi, takt süresi, 节拍, 節拍, 节拍时间, "
        "タクトタイム, サイクルタイム, 택트타임, 사이클타임",
    ),
    "aisle": Names("aisle width", "gang, gangbreite, allée, pasillo, corredor, koridor, 通道"),
    "demand": Names(
        "demand",
        "bedarf, nachfrage, demande, demanda, talep, 需求, 需求量, 需要, 수요",
        r"^((daily|customer) demand|demand (units |pieces |pcs )?(per |a )?(day|shift))$|"
        r"^tagesbedarf$",
    ),
    "available_time": Names(
        "available time",
        "verfügbare zeit, temps disponible, tiempo disponible, "
        "tempo disponível, 可用时间, 稼働時間",
        r"^(net )?available (\w+ing |production )?time( per day)?$",
    ),
    "shifts": Names(
        "shifts, shifts per day, shifts/day, number of shifts, no of shifts",
        "schichten, schichten pro tag, anzahl schichten, équipes, turnos, vardiya sayısı, 班次数",
    ),
    "shift_time": Names(
        "shift time, shift length, shift duration, length of shift, hours per shift, "
        "minutes per shift, shift",
        "schichtdauer, schichtlänge, schichtzeit, durée du poste, duración del turno, "
        "duração do turno, vardiya süresi, 每班时间",
    ),
    "breaks": Names(
        "breaks",
        "pausen, pauses, descansos, pausas, mola, 休息时间, 休憩",
        r"\bbreaks?\b|\blunch|\bmeeting|pause|planned stop",
        r"number|\bno of|#|count|anzahl|\beach\b|\bday\b|total|after|"
        r"\bnet\b|\b(in|ex)cl|start|end",
    ),
    "availability": Names(
        "availability, uptime, line availability, oee",
        "verfügbarkeit, disponibilité, disponibilidad, disponibilidade, 可动率, 可動率",
    ),
    "allowance": Names(
        "allowance, allowances, pfd, pf&d, pfd allowance, pf&d allowance, allowance pf&d",
        "verteilzeit, verteilzeitzuschlag, suplementos, 宽放率, 余裕率",
    ),
    "allowance_basis": Names("allowance basis"),
    "time_unit": Names("time unit, time units, unit of time, times in", "zeiteinheit"),
    "name": Names("line, line name", "linie, ligne, línea, linha"),
}
PER_SHIFT = re.compile(r"(per|a|pro|/) ?(shift|schicht)")
LONG_PERIOD = re.compile(r"week|month|year|annu|\bhour|/ ?hr?\b|woche|monat|jahr")
BINDS_THE_TAKT = Names(
    keywords=rf"{SETTING['breaks'].keywords}|{RATING.keywords}|{ALLOWANCE.keywords}",
    unless=r"total|after|\bnet\b",
)
"""Such a row of a shift pattern is refused if it is not understood."""

_WEIGHT = CRITERION["weight"]
_TAKT = (SETTING[field] for field in ("cycle_time", "demand", "available_time"))
SUMMARY = Names(
    ", ".join(f"{each.usual}, {each.known}" for each in (*_TAKT, TOTAL, _WEIGHT)),
    "stations, workstations, operators, workers, efficiency, output, target, shift, shifts, "
    "breaks, date, year, month, week, rev, revision, version, line, plant, shop, product, model, "
    "style, author, prepared by, approved by, checked by, page, mean, average, "
    "multipliers, lambda, composite, selected, objective, constraint, lhs, rhs, sumproduct, "
    "sam, smv, ct, pitch time, bottleneck, datum, jahr, linie, stationen, fecha, tarih",
    r"ta[ck]t\b|cycle time|efficien|^(number|no|#|min\w*|max\w*) (of |number |no )|theoretic|"
    r"\bper (day|shift|hour|week)|idle|balance (delay|loss)|^target|demand|availab|work content|"
    r"weights$|\b(sam|smv)$|^allowance|^total|smoothness|"
    r"utili[sz]ation|production rate|working (time|hours)|"
    r"wirkungsgrad|节拍",
)
"""The labels of single figures above or below a table."""

THINGS = (MACHINE, PART, STATION, AGENT, CRITERION["id"], Names("parameter, setting, shift"))
"""The names under which a list of its own starts."""
HEADER_WORDS = (
    *(TASK_ID, TASK_NAME, TIME, PREDECESSORS, FOLLOWERS, STATION, FROM, TO, DEPARTMENT, AREA),
    *(PART, MACHINE, AGENT, UNIT, ALTERNATIVE, CRITERION["id"], SETTING_NAME, VALUE),
)
"""A row with several of these is a header, whatever the problem."""

WORDS = SIDES | SENSES | VALUE_CLASSES | COMPASS | {"left": SIDES["L"], "right": SIDES["R"]}
"""Other spellings of the values that a field allows."""
