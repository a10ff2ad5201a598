"""A query is read as it was meant, whatever its particles and its spaces."""

import pytest

import kstem


def cases(rows):
    return [tuple(cell.strip() for cell in row.split("|")) for row in rows.strip().splitlines()]


def finds(stemmer, query, text):
    required = set(stemmer.query_terms(query))
    return bool(required) and required <= set(stemmer.index_terms(text))


@pytest.mark.parametrize(
    ("query", "required"),
    cases("""
    방이 넓은 호텔 | 방 넓다 호텔
    배가 아파요 | 배 아프다
    박물관에 가면 | 박물관 가다
    책의 저자 | 책 저자
    비가 오는 날 | 비 오다 날
    차가 막혀요 | 차 막히다
    목이 아플 때 | 목 아프다 때
    길이 막혀요 | 길 막히다
    화가 나요 | 화 나다
    사고 싶어요 | 사다 싶다
    환경에 대한 책 | 환경 책
    청년을 위해 만든 집 | 청년 만들다 집
    가면 | 가면
    가면 판매 | 가면 판매
    가면, 박물관에 | 가면 박물관
    정신과 의사 | 정신과 의사
    신경과 병원 | 신경과 병원
    화가 작품 | 화가 작품
    길이 조절 | 길이 조절
    사고 보험 | 사고 보험
    대한 항공 | 대한 항공
    전문가 추천 | 전문가 추천
    보라 원피스 | 보라 원피스
    """),
)
def test_the_other_words_choose_a_reading(stemmer, query, required):
    assert stemmer.query_terms(query) == required.split()


@pytest.mark.parametrize(
    ("query", "text"),
    cases("""
    맛있 | 정말 맛있는 빵
    재미있 | 재미있었다
    괜찮 | 가격이 괜찮았다
    귀엽 | 귀여운 강아지
    시끄럽 | 밤에 시끄러워요
    예쁘 | 색이 예뻐요
    넓 | 넓은 방
    좋 | 날씨가 좋았다
    안돼요 | 로그인이 안 됩니다
    안됩니다 | 결제가 안돼요
    안 돼요 | 접속이 안된다
    잘돼요 | 충전이 잘 되는 제품
    힘들다 | 너무 힘 들어요
    없는 | 설탕 없이 만든 잼
    """),
)
def test_a_predicate_is_found_however_it_is_typed(stemmer, query, text):
    assert finds(stemmer, query, text)


@pytest.mark.parametrize(
    "spaced",
    [
        *("스마트 워치", "딥 러닝", "빅 데이터", "에어 프라이어", "금융 실명제", "스마트 폰"),
        *("닭 가슴살", "잎 담배", "손 세정제", "립 브러쉬", "풀 빌라", "대 용량", "홈 구장"),
        *("김 대리", "박 과장", "최 교수", "선릉 역", "강남 역", "서울 시", "법적 대응"),
        *("여행 자제", "전남 진도", "기념 식수", "메시지 전달력", "최현석 셰프"),
    ],
)
def test_spacing_never_decides_a_match(stemmer, spaced):
    glued = spaced.replace(" ", "")
    assert finds(stemmer, spaced, glued + "에서")
    assert finds(stemmer, glued, spaced + "에서")


@pytest.mark.parametrize(
    ("name", "longer"),
    cases("""
    노바스크 | 노바스크정을
    리피토 | 리피토정
    자누비아 | 자누비아정의
    무코스타 | 무코스타정
    크레스토 | 크레스토정의
    오메프라졸 | 오메프라졸캡슐
    스위첸 | 한강스위첸리버뷰
    센트레빌 | 동탄센트레빌포레2차
    리슈빌 | 세종리슈빌디어반
    파라곤 | 검단파라곤보타닉파크
    """),
)
def test_a_name_is_found_inside_a_longer_one(stemmer, name, longer):
    assert finds(stemmer, name, longer)


@pytest.mark.parametrize(
    ("query", "text"),
    cases("""
    삼성전 | 삼성전자 주가
    놀다 | 논알콜 맥주
    고학생 | 초·중·고 학생
    동주민 | 역삼1동 주민센터
    이사회 | 이 사회
    조제 | 제60조제1항에 따라
    자 | 참가희망자
    안돼요 | 집 안 청소
    배우 | 한국어를 배웠다
    먹 | 밥을 먹었다
    배우다 | 배 우유 주스
    그램 | 프로그램
    아이 | 아이디어
    스타 | 스타일
    물 | 건축물
    자 | 사용자
    비 | 비급여
    급여 | 비급여
    정규직 | 비정규직
    """),
)
def test_not_found(stemmer, query, text):
    assert not finds(stemmer, query, text)


@pytest.mark.parametrize("noun", ["근대인", "중세인", "르네상스인"])
def test_a_suffix_like_the_copula_does_not_swallow_its_particle(stemmer, noun):
    assert stemmer.terms(noun + "에게") == stemmer.terms(noun + "의") == [noun]


def test_a_bare_stem_stays_as_it_is_without_predicates():
    assert kstem.Stemmer(predicates=False).query_terms("괜찮") == ["괜찮"]
